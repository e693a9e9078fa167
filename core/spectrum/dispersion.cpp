#include "spectrum/dispersion.h"

#include <cmath>

#include "base/geometry.h"

namespace buoyd {
namespace {

/// Beyond this kh, tanh is 1 and 2kh / sinh 2kh is 0 to double precision.
constexpr double deep_kh = 25;

}  // namespace

double wavenumber_rad_m(double frequency_hz, double depth_m) {
  const double omega = 2 * pi * frequency_hz;
  const double deep_k = omega * omega / gravity_m_s2;
  const double target = deep_k * depth_m;
  if (target > deep_kh) return deep_k;

  // Newton's method on kh tanh kh = target, from Eckart's estimate.
  double kh = target / std::sqrt(std::tanh(target));
  for (int i = 0; i < 20; ++i) {
    const double t = std::tanh(kh);
    const double step = (kh * t - target) / (t + kh * (1 - t * t));
    kh -= step;
    if (std::abs(step) < 1e-14 * kh) break;
  }
  return kh / depth_m;
}

double group_velocity_m_s(double frequency_hz, double depth_m) {
  const double k = wavenumber_rad_m(frequency_hz, depth_m);
  const double kh = k * depth_m;
  const double shallowness = kh > deep_kh ? 0 : 2 * kh / std::sinh(2 * kh);
  return pi * frequency_hz / k * (1 + shallowness);
}

double bulk_power_kw_m(double hm0_m, double te_s, double depth_m) {
  return sea_density_kg_m3 * gravity_m_s2 * hm0_m * hm0_m * group_velocity_m_s(1 / te_s, depth_m) / 16 / 1000;
}

}  // namespace buoyd
