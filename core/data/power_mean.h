#pragma once

#include <optional>

#include "base/series.h"

/// A device's power swings from one group of waves to the next, so one minute of it says little.
namespace buoyd {

/// About as long as a buoy samples one sea state.
constexpr Duration power_averaging = 20min;
/// A mean of less data than this is not used.
constexpr Duration least_power_data = 10min;
/// How far back the values for a mean may lie, where the log has gaps.
constexpr Duration power_lookback = 1h;

/// The mean of the newest 20 minutes of values up to `time`. Its time is that of the newest, and its spacing is the
/// time that the values stand for. Nothing if the last hour has under 10 minutes of them.
[[nodiscard]] std::optional<Point> settled_power(const Series& measured_kw, Time time);

/// Lets each value stand for the time up to the next, unless a value is missing between them. Usual spacings are whole
/// minutes, which would miscount the energy of a logger that writes every 90 seconds, or unevenly.
void fit_power_spacings(Series& measured_kw);

}  // namespace buoyd
