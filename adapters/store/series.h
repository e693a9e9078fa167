#pragma once

#include <set>

#include "data/rolling.h"
#include "store/stations.h"

/// One quantity's usable values, whether it comes with the sea states or with the reports.
namespace buoyd::store {

/// Spacings are judged from the values up to `period.to`: what came later is never seen.
[[nodiscard]] Series load_series(Database& database, StationKey station, Quantity quantity, Period period);

[[nodiscard]] std::optional<Point> newest_point(Database& database, StationKey station, Quantity quantity, Time now);

/// Whole days from the first value to the last, or nothing if there is none.
[[nodiscard]] std::optional<Period> days_covered(Database& database, StationKey station, Quantity quantity);

struct DayTally {
  Time time;  ///< The day's start.
  Tally tally;
};
[[nodiscard]] std::vector<DayTally> load_days(Database& database, StationKey station, Quantity quantity, Period period);

/// Takes whole days from their tallies and only the ends from the records.
[[nodiscard]] Tally tally_over(Database& database, StationKey station, Quantity quantity, Period period);

/// Where and in what the stored rows have changed.
struct Difference {
  std::optional<Period> period;
  std::set<Quantity> quantities;

  /// A row that is new or gone has empty values on one side.
  void add(Time time, const Values& before, const Values& after);
};

/// Brings the daily tallies up to date. The quantities must all come with sea states, or all with reports.
void refresh_days(Database& database, StationKey station, const Difference& difference);

}  // namespace buoyd::store
