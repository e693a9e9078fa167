#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "data/rolling.h"
#include "store/stations.h"

/// Sums over periods. Whole days are taken from their stored tallies, and only the ends from the rows.
namespace buoyd::store {

[[nodiscard]] Tally tally_over(Database& database, StationKey station, Quantity quantity, Period period);

/// For each quantity, the same as `tally_over` gives for each period. Every row is read once.
[[nodiscard]] std::map<Quantity, std::vector<Tally>> tallies_over(Database& database, StationKey station,
                                                                  const std::set<Quantity>& quantities,
                                                                  std::span<const Period> periods);

}  // namespace buoyd::store
