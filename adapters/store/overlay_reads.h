#pragma once

#include <algorithm>

#include "store/measurement_changes.h"

/// How a read joins the stored rows with those of an Overlay. For the store's own files.
namespace buoyd::store {

/// Each is null unless an Overlay changes those rows of the station.
[[nodiscard]] const RowChanges<StoredState>* unwritten_states(const Database& database, StationKey station);
[[nodiscard]] const RowChanges<Report>* unwritten_reports(const Database& database, StationKey station);
[[nodiscard]] const RowChanges<Report>* unwritten_power(const Database& database, StationKey station);
[[nodiscard]] const RowChanges<DayTally>* unwritten_days(const Database& database, StationKey station,
                                                         Quantity quantity);

/// The values as their table would give them back: only its own quantities, and no negative zero.
[[nodiscard]] Values as_read_back(const Values& values, Origin origin);

/// Goes through the period, oldest first: `read_stored` takes each part that the changes leave alone, and `take` each
/// row in between.
template <class Row, class ReadStored, class Take>
void read_through(const RowChanges<Row>* changes, Period period, const ReadStored& read_stored, const Take& take) {
  if (changes == nullptr) return read_stored(period);
  const Period replaced = changes->period;
  if (period.from < replaced.from) read_stored(Period{period.from, std::min(period.to, replaced.from - 1s)});
  for (const Row& row : slice(changes->after, period)) take(row);
  if (period.to > replaced.to) read_stored(Period{std::max(period.from, replaced.to + 1s), period.to});
}

/// The newest find in the period. `find_stored` searches a part of it and `find_in` one row; both return an optional.
/// Of rows that share a time, the first counts.
template <class Row, class FindStored, class FindIn>
auto newest_through(const RowChanges<Row>* changes, Period period, const FindStored& find_stored,
                    const FindIn& find_in) {
  if (changes == nullptr) return find_stored(period);
  const Period replaced = changes->period;
  decltype(find_stored(period)) found;
  if (period.to > replaced.to) found = find_stored(Period{std::max(period.from, replaced.to + 1s), period.to});
  const auto rows = slice(changes->after, period);
  for (auto row = rows.rbegin(); !found && row != rows.rend(); ++row) {
    for (const Row& same_time : slice(changes->after, {row->time, row->time})) {
      if (!found) found = find_in(same_time);
    }
  }
  if (!found && period.from < replaced.from)
    found = find_stored(Period{period.from, std::min(period.to, replaced.from - 1s)});
  return found;
}

}  // namespace buoyd::store
