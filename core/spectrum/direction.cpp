#include "spectrum/direction.h"

#include <utility>
#include <algorithm>
#include <array>
#include <complex>
#include <numeric>

#include "base/geometry.h"

namespace buoyd {
namespace {

using Complex = std::complex<double>;

constexpr std::size_t even_harmonics = 16;
/// Harmonic 1, then 2, 4, 6 and so on: the other odd ones vanish from max(0, cos).
using Harmonics = std::array<Complex, even_harmonics + 1>;
constexpr std::size_t search_steps = 180;
constexpr double least_share_with_directions = 0.9;

/// Rounding in the feeds makes about one band in 400 impossible.
Complex limited(Complex z) {
  constexpr double largest = 0.999;
  const double norm = std::norm(z);
  return norm > largest * largest ? z * (largest / std::sqrt(norm)) : z;
}

/// c_n = p1 c_(n-1) + p2 c_(n-2).
struct MomentRecurrence {
  Complex c1;
  Complex p2;
  Complex p1;

  explicit MomentRecurrence(const Moments& m)
      : c1(limited({m.a1, m.b1})),
        p2(limited((Complex{m.a2, m.b2} - c1 * c1) / (1 - std::norm(c1)))),
        p1(c1 - p2 * std::conj(c1)) {}
};

using DoublePair = double __attribute__((vector_size(2 * sizeof(double))));

/// One complex number for each of two bands. A vector instruction then serves both.
struct ComplexPair {
  DoublePair real{};
  DoublePair imag{};

  ComplexPair operator+(const ComplexPair& z) const { return {real + z.real, imag + z.imag}; }
  ComplexPair operator-(const ComplexPair& z) const { return {real - z.real, imag - z.imag}; }
  ComplexPair operator*(const ComplexPair& z) const {
    return {real * z.real - imag * z.imag, real * z.imag + imag * z.real};
  }
  [[nodiscard]] Complex sum() const { return {real[0] + real[1], imag[0] + imag[1]}; }
};

ComplexPair pair_of(Complex first, Complex second) {
  return {DoublePair{first.real(), second.real()}, DoublePair{first.imag(), second.imag()}};
}

struct DirectedBand {
  MomentRecurrence recurrence;
  double power;
};

/// Each moment times its band's power, summed over an even number of bands.
Harmonics summed_harmonics(std::span<const DirectedBand> bands) {
  std::array<ComplexPair, even_harmonics + 1> sums;
  for (std::size_t band = 0; band < bands.size(); band += 2) {
    const MomentRecurrence& one = bands[band].recurrence;
    const MomentRecurrence& other = bands[band + 1].recurrence;
    const ComplexPair power = pair_of(bands[band].power, bands[band + 1].power);
    const ComplexPair c1 = pair_of(one.c1, other.c1);
    const ComplexPair p1 = pair_of(one.p1, other.p1);
    const ComplexPair p2 = pair_of(one.p2, other.p2);
    sums[0] = sums[0] + power * c1;
    // The even moments obey a recurrence of their own, which halves the work.
    const ComplexPair q1 = p1 * p1 + p2 + p2;
    const ComplexPair q2 = p2 * p2;
    ComplexPair before = power;
    ComplexPair current = power * (p1 * c1 + p2);
    for (ComplexPair& sum : std::span(sums).subspan(1)) {
      sum = sum + current;
      before = std::exchange(current, q1 * current - q2 * before);
    }
  }
  Harmonics harmonics;
  std::ranges::transform(sums, harmonics.begin(), &ComplexPair::sum);
  return harmonics;
}

/// Each harmonic's term of J(t) / J at every searched direction.
struct HarmonicTable {
  std::array<std::array<float, search_steps>, even_harmonics + 1> cosine{};
  std::array<std::array<float, search_steps>, even_harmonics + 1> sine{};

  HarmonicTable() {
    for (std::size_t i = 0; i <= even_harmonics; ++i) {
      const double n = i == 0 ? 1 : 2.0 * static_cast<double>(i);
      const double weight = i == 0 ? 0.5 : (i % 2 == 1 ? 2 : -2) / pi / (n * n - 1);
      for (std::size_t step = 0; step < search_steps; ++step) {
        const double angle = n * 2 * pi * static_cast<double>(step) / search_steps;
        cosine[i][step] = static_cast<float>(weight * std::cos(angle));
        sine[i][step] = static_cast<float>(weight * std::sin(angle));
      }
    }
  }
};

PowerDirection strongest(const Harmonics& sums, double power) {
  static const HarmonicTable basis;
  std::array<std::complex<float>, even_harmonics + 1> c;
  for (std::size_t i = 0; i < sums.size(); ++i) c[i] = sums[i] / power;
  std::array<float, search_steps> share{};
  for (std::size_t step = 0; step < search_steps; ++step) {
    // Unrolled, so that the outer loop can use vector instructions.
#pragma GCC unroll 17
    for (std::size_t i = 0; i < c.size(); ++i)
      share[step] += c[i].real() * basis.cosine[i][step] + c[i].imag() * basis.sine[i][step];
  }
  // Twice as fast as max_element, whose every step waits for a load.
  const float largest =
      std::reduce(share.begin(), share.end(), share[0], [](float a, float b) { return std::max(a, b); });
  const auto best = static_cast<std::size_t>(std::ranges::find(share, largest) - share.begin()) % search_steps;
  // A parabola through the best step and its neighbours.
  const double left = share[(best + search_steps - 1) % search_steps];
  const double right = share[(best + 1) % search_steps];
  const double curvature = left - 2.0 * share[best] + right;
  const double shift = curvature < 0 ? (left - right) / (2 * curvature) : 0;
  return {wrap_degrees((static_cast<double>(best) + shift) * 360 / search_steps),
          1 / pi + share[best] - (left - right) * shift / 4};
}

struct UnitVector {
  float north;
  float east;
};

UnitVector computed_unit_vector(double degrees) {
  return {static_cast<float>(std::cos(radians(degrees))), static_cast<float>(std::sin(radians(degrees)))};
}

/// NDBC gives whole degrees, which a table answers several times faster than sin and cos.
class UnitVectors {
 public:
  UnitVectors() {
    for (std::size_t i = 0; i < whole_degrees_.size(); ++i)
      whole_degrees_[i] = computed_unit_vector(static_cast<double>(i));
  }

  UnitVector operator()(float degrees) const {
    if (degrees >= 0 && degrees <= 720) {
      const auto whole = static_cast<unsigned>(degrees);
      if (static_cast<float>(whole) == degrees) return whole_degrees_[whole];
    }
    return computed_unit_vector(degrees);
  }

 private:
  std::array<UnitVector, 721> whole_degrees_{};
};

const UnitVectors& unit_vectors() {
  static const UnitVectors table;
  return table;
}

}  // namespace

Moments moments_from_polar(float r1, float alpha1_deg, float r2, float alpha2_deg) {
  // Rounding can take r a little over 1; far over, it is a marker.
  if (!(r1 >= 0 && r1 < 1.5F && r2 >= 0 && r2 < 1.5F) || !std::isfinite(alpha1_deg + alpha2_deg)) return {};
  const UnitVectors& unit_vector = unit_vectors();
  const UnitVector first = unit_vector(alpha1_deg);
  const UnitVector second = unit_vector(2 * alpha2_deg);
  return {r1 * first.north, r1 * first.east, r2 * second.north, r2 * second.east};
}

std::optional<PowerDirection> power_direction(std::span<const Moments> moments, std::span<const double> band_power) {
  double total = 0;
  double with_directions = 0;
  std::vector<DirectedBand> bands;
  bands.reserve(moments.size() + 1);
  for (std::size_t band = 0; band < moments.size(); ++band) {
    total += band_power[band];
    if (band_power[band] <= 0 || !moments[band].known()) continue;
    with_directions += band_power[band];
    bands.push_back({MomentRecurrence(moments[band]), band_power[band]});
  }
  if (with_directions <= 0 || with_directions < least_share_with_directions * total) return std::nullopt;
  if (bands.size() % 2 != 0) bands.push_back({bands.front().recurrence, 0});
  return strongest(summed_harmonics(bands), with_directions);
}

std::optional<PowerDirection> power_direction_of_rays(std::span<const double> from_deg, std::span<const double> power) {
  const double total = std::accumulate(power.begin(), power.end(), 0.0);
  if (!(total > 0)) return std::nullopt;
  std::vector<Complex> rays(power.size());
  for (std::size_t i = 0; i < rays.size(); ++i) rays[i] = power[i] / total * std::polar(1.0, radians(from_deg[i]));

  // J(t) is the projection on t of the rays that face it, so its maximum is the longest such sum.
  Complex longest;
  for (int degrees = 0; degrees < 360; degrees += 2) {
    const UnitVector facing = unit_vectors()(static_cast<float>(degrees));
    Complex sum;
    for (const Complex& ray : rays) {
      if (ray.real() * facing.north + ray.imag() * facing.east > 0) sum += ray;
    }
    if (std::norm(sum) > std::norm(longest)) longest = sum;
  }
  return PowerDirection{bearing_degrees(longest.real(), longest.imag()), std::abs(longest)};
}

std::vector<double> directional_distribution(const Moments& moments, std::size_t count) {
  const MomentRecurrence r(moments);
  std::vector<double> shares(count);
  const Complex step = std::polar(1.0, -2 * pi / static_cast<double>(count));
  Complex z = 1;
  for (double& share : shares) {
    share = 1 / std::max(1e-12, std::norm(1.0 - z * (r.p1 + r.p2 * z)));
    z *= step;
  }
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

}  // namespace buoyd
