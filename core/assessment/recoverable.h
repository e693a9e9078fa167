#pragma once

#include "base/series.h"

namespace buoyd {

/// MW of devices for each km of coast, which is also kW/m.
inline constexpr std::array packing_densities_mw_km{10.0, 15.0, 20.0};

/// An array that works while threshold <= J <= maximum, and takes at most its packing density.
struct RecoverableShare {
  double density_mw_km = 0;
  double fold = 0;  ///< The maximum over the threshold.
  double maximum_kw_m = 0;
  double share = 0;  ///< sum min(J, density) while it works, over sum J (EPRI 2011, section 5).

  [[nodiscard]] double threshold_kw_m() const { return maximum_kw_m / fold; }
};

/// For 25-, 50- and 100-fold ranges, each at rising maxima from 10 to 500 kW/m.
[[nodiscard]] std::vector<RecoverableShare> recoveries_of(const Series& j_kw_m, double density_mw_km);

/// The 100-fold range that recovers most; the lowest maximum in a tie.
[[nodiscard]] RecoverableShare best_recovery(std::span<const RecoverableShare> recoveries);

}  // namespace buoyd
