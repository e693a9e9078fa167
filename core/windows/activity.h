#pragma once

#include "base/geometry.h"
#include "data/batch.h"
#include "rules/condition.h"

namespace buoyd {

/// Local times of day. If `end` is the earlier, they run through midnight.
struct WorkingHours {
  Duration start;
  Duration end;

  [[nodiscard]] bool contain(Time local_time) const;
};

/// Work at sea, and the weather that it needs.
struct Activity {
  std::string name;
  Condition when;
  Duration duration = 1h;
  double alpha = 0.8;  ///< Upper limits on forecast height and wind are multiplied by this, to allow for error.
  std::string model;   ///< Empty: the station's first, with what that lacks taken from the next.
  bool daylight = false;
  std::optional<WorkingHours> hours;

  double min_chance = 0.5;              ///< A window less likely than this is not announced.
  Duration horizon = longest_forecast;  ///< Nor is one that starts later than this from now.
  Duration min_move = 2h;               ///< A window that moves by no more than this is not announced again.
  Duration confirm_before = 2h;
};

/// The condition with its upper limits on height and wind multiplied by `factor`.
[[nodiscard]] Condition with_allowance(Condition condition, double factor);

/// Throws UsageError unless each comparison is of a plain quantity, which a forecast can give.
void check_limits(const Condition& condition);

/// How near a value is to breaking a limit: under 1 is inside, over 1 outside.
[[nodiscard]] double usage_of(const Comparison& limit, double value);

/// Whether the sun's upper edge is above the horizon. Sunrise and sunset are good to about two minutes, from the
/// Astronomical Almanac's low-precision formulas.
[[nodiscard]] bool is_daylight(Position position, Time time);

}  // namespace buoyd
