#pragma once

#include <array>
#include <optional>
#include <span>

#include "spectrum/spectrum.h"

namespace buoyd {

/// One wave system as a model lists it. Stored as it lies in memory, so its layout is part of the database format.
struct Partition {
  float hs_m = 0;
  float tp_s = 0;
  float from_deg = 0;
  float wind_fraction = 0;
  std::int32_t growing = 0;  ///< Not 0 for a wind sea that is still growing.
};

/// Whether the wind outruns the waves enough to keep them growing.
[[nodiscard]] constexpr bool is_growing(double tp_s, double wind_m_s) {
  return tp_s < 0.81016 * wind_m_s;
}

struct ShapeCoefficients {
  double gamma = 3.3;  ///< The peakedness of a growing sea.
  double kb = 0.5;     ///< How much narrower a swell is for each second of its period.
};

/// For January to December.
using Calibration = std::array<ShapeCoefficients, 12>;

/// GFS-Wave's 50 bands.
[[nodiscard]] Grid partition_grid();

/// Sums a Gamma spectrum for each partition (EPRI 2011, appendices A and B), and scales the sum to the total height
/// where one is given. A growing sea has n = 5 and the given gamma; any other has gamma = 1 and
/// n = 5 wf + kb Tp (1 - wf), at least 4.
[[nodiscard]] std::vector<double> density_from_partitions(const Bands& bands, std::span<const Partition> partitions,
                                                          std::optional<double> total_hs_m,
                                                          const ShapeCoefficients& coefficients);

/// The direction of the largest resolved power, taking each partition as a single ray.
[[nodiscard]] std::optional<double> power_direction_deg(std::span<const Partition> partitions, double depth_m);

}  // namespace buoyd
