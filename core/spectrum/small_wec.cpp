#include "spectrum/small_wec.h"

#include <algorithm>

#include "base/geometry.h"
#include "spectrum/dispersion.h"

namespace buoyd {

AbsorbablePower AbsorptionCalculator::operator()(const Spectrum& spectrum, double depth_m, double diameter_m) {
  if (spectrum.grid != grid_ || depth_m != depth_m_) {
    grid_ = spectrum.grid;
    depth_m_ = depth_m;
    bands_.clear();
    for (const double f : grid_->centre_hz)
      bands_.push_back({2 * pi * f, wavenumber_rad_m(f, depth_m), group_velocity_m_s(f, depth_m)});
  }
  constexpr double weight_kn_m3 = sea_density_kg_m3 * gravity_m_s2 / 1000;
  const double stiffness_kn_m = weight_kn_m3 * pi * diameter_m * diameter_m / 4;
  const double full_stroke_m = diameter_m / 4;
  AbsorbablePower sum;
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    const double variance = spectrum.density[i] * grid_->width_hz[i];
    if (!(variance > 0)) continue;
    const double amplitude = std::sqrt(2 * variance);
    const double j_kw_m = weight_kn_m3 * bands_[i].group_velocity * variance;
    const double radiation_limit = j_kw_m / bands_[i].wavenumber;
    const double per_stroke = stiffness_kn_m * amplitude * bands_[i].angular_frequency;
    sum.baseline_kw += std::min(radiation_limit, per_stroke * std::min(2 * amplitude, full_stroke_m));
    const double stroke = 2 * amplitude > full_stroke_m ? full_stroke_m : amplitude;
    sum.expanded_kw += std::min({radiation_limit, per_stroke * stroke, j_kw_m * diameter_m});
  }
  return sum;
}

}  // namespace buoyd
