#pragma once

#include "assessment/averages.h"

namespace buoyd {

struct RoseSector {
  double centre_deg = 0;
  double time_share = 0;
  double amount_share = 0;           ///< Of the sum over time of the magnitude: for power, of the energy.
  std::vector<double> class_shares;  ///< Of all the time, for each class of magnitude.
};

/// Sorts magnitudes by the direction at the same time (Dunkle 2021). The first sector is centred on north. Classes
/// start at the rising `class_edges`, and the last has no end. Empty if the two series share no time.
[[nodiscard]] std::vector<RoseSector> rose_of(const Series& magnitudes, const Series& directions_deg, int sectors,
                                              std::span<const double> class_edges);

/// The largest directionally resolved power: J d_theta, at the times that have both.
[[nodiscard]] Series resolved_power(const Series& j_kw_m, const Series& d_theta);

}  // namespace buoyd
