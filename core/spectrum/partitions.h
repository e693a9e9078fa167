#pragma once

#include <array>
#include <optional>
#include <span>

#include "data/partition.h"
#include "data/spectrum.h"

namespace buoyd {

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
