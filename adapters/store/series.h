#pragma once

#include <map>
#include <set>

#include "data/rolling.h"
#include "store/stations.h"

/// One quantity's usable values, whether it comes with the sea states or with the reports.
namespace buoyd::store {

/// How far beyond a period its values' spacings are judged from.
constexpr Duration spacing_context = 12h;

/// Spacings are judged from the values up to `period.to`: what came later is never seen.
[[nodiscard]] Series load_series(Database& database, StationKey station, Quantity quantity, Period period);

/// The values of each quantity in the periods, still without their spacings. It reads each row once.
/// The periods must be in order and apart.
[[nodiscard]] std::map<Quantity, Series> load_several_series(Database& database, StationKey station,
                                                             const std::set<Quantity>& quantities,
                                                             std::span<const Period> periods);

[[nodiscard]] std::optional<Point> newest_point(Database& database, StationKey station, Quantity quantity, Time now);

/// Whole days from the first value to the last, or nothing if there is none.
[[nodiscard]] std::optional<Period> days_covered(Database& database, StationKey station, Quantity quantity);

struct DayTally {
  Time time;  ///< The day's start.
  Tally tally;
};
[[nodiscard]] std::vector<DayTally> load_days(Database& database, StationKey station, Quantity quantity, Period period);

void save_day(Database& database, StationKey station, Quantity quantity, const DayTally& day);
void remove_day(Database& database, StationKey station, Quantity quantity, Time day);

}  // namespace buoyd::store
