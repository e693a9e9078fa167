#pragma once

#include <optional>
#include <string>

#include "text/zone.h"

namespace buoyd {

/// Turns the times of a file, row after row, from its own zone into UTC.
class LocalTimes {
 public:
  /// UTC.
  LocalTimes() = default;
  /// From `UTC`, an offset such as `+10:00` or `GMT-8`, a place such as `Europe/Lisbon`, or one of the few
  /// abbreviations that have a single meaning. Nothing for any other text.
  [[nodiscard]] static std::optional<LocalTimes> named(std::string_view text);

  [[nodiscard]] std::string name() const;

  /// An hour that the clocks pass twice is told by the rows before it.
  /// Throws an InputError with the bare cause for a time that the clocks skip.
  [[nodiscard]] Time to_utc(Time local) { return place_ ? by_place(local) : local - offset_; }

 private:
  [[nodiscard]] Time by_place(Time local);
  [[nodiscard]] Time in_repeated_hour(Time first, Time second) const;

  Duration offset_{};
  std::optional<Zone> place_;
  Time day_ = no_time;
  Duration offset_before_day_{};
  Duration offset_after_day_{};
  std::optional<Time> previous_;
  Duration last_step_{};
};

/// The part of a heading or a title that speaks of a time zone, clearly or not: `UTC+10`, `PST`, `local time`.
/// Empty if there is none. With `any_abbreviation`, a word only has to look like a zone's abbreviation.
[[nodiscard]] std::string zone_mentioned_in(std::string_view text, bool any_abbreviation);

}  // namespace buoyd
