#pragma once

#include <functional>
#include <vector>

#include "base/geometry.h"
#include "base/series.h"
#include "windows/activity.h"

namespace buoyd {

/// From its start up to, but not including, its end.
struct Spell {
  Time start;
  Time end;

  [[nodiscard]] Duration length() const { return end - start; }
  [[nodiscard]] Duration overlap(const Spell& other) const {
    return std::min(end, other.end) - std::max(start, other.start);
  }
  bool operator==(const Spell&) const = default;
};

/// Runs of times at which a job could start, in order and apart. Both ends of each are included.
using StartRuns = std::vector<Period>;

/// Adds a spell that starts no earlier than the last, joining the two if they touch.
void add_spell(std::vector<Spell>& spells, Spell spell);
/// The starts from which a step lies wholly inside one of the spells.
[[nodiscard]] StartRuns starts_within(const std::vector<Spell>& spells, StepSpan step);
[[nodiscard]] StartRuns intersect(const StartRuns& a, const StartRuns& b);
/// Null if no run holds that start.
[[nodiscard]] const Period* run_holding(const StartRuns& runs, Time start);

/// What daylight and working hours depend on.
struct WorkSite {
  std::optional<Position> position{};
  /// Local time minus UTC.
  std::function<Duration(Time)> utc_offset = [](Time) { return 0s; };
};

/// Whether the sun's upper edge is above the horizon. Sunrise and sunset are good to about two minutes, from the
/// Astronomical Almanac's low-precision formulas.
[[nodiscard]] bool is_daylight(Position position, Time time);

/// Each of these rounds its edges inward to the minute. Without a position there is no daylight.
[[nodiscard]] std::vector<Spell> daylight_spells(const WorkSite& site, Spell within);
[[nodiscard]] std::vector<Spell> working_spells(const WorkingHours& hours, const WorkSite& site, Spell within);
/// Takes the level as a straight line between predictions up to an hour apart.
[[nodiscard]] std::vector<Spell> tide_spells(const Comparison& limit, const Series& predictions, Spell within);

}  // namespace buoyd
