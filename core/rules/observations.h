#pragma once

#include <map>
#include <set>

#include "base/series.h"
#include "rules/condition.h"

namespace buoyd {

constexpr Duration stale_after = 3h;

[[nodiscard]] inline bool is_stale(std::optional<Time> observed, Time now) {
  return !observed || now - *observed > stale_after;
}

/// A stretch of one station's usable measurements, from which conditions are read.
struct Observations {
  std::map<Quantity, Series> series;
  std::vector<Point> failures;  ///< When a record failed its quality checks. The values mean nothing.
  double min_hm0_m = 0;         ///< A reported height under this is as suspect as a computed one.

  /// A `value`, `mean`, `min`, `max` or `energy` term as it stood at `time`. The value of `measured_kw` is its
  /// `settled_power`.
  [[nodiscard]] std::optional<Reading> read(const Term& term, Time time) const;

  /// Valid for as long as this is.
  [[nodiscard]] Reader at(Time time) const {
    return [this, time](const Term& term) { return read(term, time); };
  }
  /// The times in the period at which some term of the condition got a new value, rising. Where the condition
  /// reads measured power, only the times of that count: a logger's files may come later than the buoy's, and its
  /// silence must not pass for more of its last value.
  [[nodiscard]] std::vector<Time> instants(const Condition& condition, Period period) const;

  /// Empty where the station has none.
  [[nodiscard]] const Series& of(Quantity quantity) const;
};

/// The series that reading the condition takes, stand-ins included.
[[nodiscard]] std::set<Quantity> quantities_needed(const Condition& condition);

/// How far before an instant reading the condition looks.
[[nodiscard]] Duration reach(const Condition& condition);

}  // namespace buoyd
