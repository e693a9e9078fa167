#pragma once

#include <optional>
#include <span>

#include "spectrum/partitions.h"

namespace buoyd {

/// One of the wave trains that make up a sea.
struct WaveSystem {
  double j_kw_m = 0;
  double tp_s = 0;
  std::optional<double> from_deg;  ///< The mean, weighted by power.
};

/// Divides a spectrum among its peaks by a watershed over frequency and maximum-entropy direction, or along frequency
/// alone where bands with under 90% of the power have directions. The spectrum is smoothed to find the divides. A peak
/// joins its neighbour if the pass between them is over 70% of its height, or if it holds under 2% of the variance.
/// The systems' powers sum to that of the bands.
[[nodiscard]] std::vector<WaveSystem> wave_systems(const Spectrum& spectrum, std::span<const double> band_power_kw_m);

/// From a model's own partitions (Ahn 2020): J = rho g H^2 cg(Te) / 16, with Te = 0.858 Tp for a wind sea and Tp for a
/// swell. The paper's equation 2 lacks the half in cg, which is kept here.
[[nodiscard]] std::vector<WaveSystem> wave_systems(std::span<const Partition> partitions, double depth_m);

}  // namespace buoyd
