#pragma once

#include <optional>
#include <span>
#include <vector>

#include "data/spectrum.h"

namespace buoyd {

struct PowerDirection {
  double theta_j_deg;  ///< Where the directionally resolved power J(t) is largest.
  double d_theta;      ///< That largest J(t) over J.
};

/// From NDBC's polar form: c1 = r1 exp(i alpha1), c2 = r2 exp(2i alpha2).
[[nodiscard]] Moments moments_from_polar(float r1, float alpha1_deg, float r2, float alpha2_deg);

/// Resolves power through each band's maximum-entropy distribution (Lygre and Krogstad, 1986), summed as a Fourier
/// series to the 32nd harmonic. d_theta is within 0.001 of direct integration.
/// Nothing when the bands that have directions carry under 90% of the power.
[[nodiscard]] std::optional<PowerDirection> power_direction(std::span<const Moments> moments,
                                                            std::span<const double> band_power);

/// The same for power that is already given by direction, as a model's is.
[[nodiscard]] std::optional<PowerDirection> power_direction_of_rays(std::span<const double> from_deg,
                                                                    std::span<const double> power);

/// The maximum-entropy distribution at `count` directions from north. Never negative; sums to 1.
[[nodiscard]] std::vector<double> directional_distribution(const Moments& moments, std::size_t count);

}  // namespace buoyd
