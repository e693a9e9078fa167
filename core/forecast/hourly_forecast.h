#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/series.h"
#include "data/quantity.h"

namespace buoyd {

constexpr Duration forecast_stale_after = 24h;
/// So many cycles show how often a model is run.
constexpr std::size_t cycles_for_cadence = 8;

/// When the last of the cycles, which are in order, goes stale: after 24 hours. A model that is run only once a day
/// gets 36, since its next cycle takes hours to arrive.
[[nodiscard]] Time stale_time(std::span<const Time> cycles);

[[nodiscard]] inline Time floor_hour(Time time) {
  return std::chrono::floor<std::chrono::hours>(time);
}
[[nodiscard]] inline Time ceil_hour(Time time) {
  return std::chrono::ceil<std::chrono::hours>(time);
}
[[nodiscard]] inline Time nearest_hour(Time time) {
  return floor_hour(time + 30min - 1s);
}

/// One cycle's forecast of one quantity, for each hour from the cycle on.
struct HourlyForecast {
  Time cycle;
  Time arrived;
  std::vector<float> values;  ///< NaN where the forecast has no value. Empty if it has none at all.
  double floor = 0;           ///< Smaller values count as this in a ratio, where they would mean nothing.

  [[nodiscard]] Time first_hour() const { return nearest_hour(cycle); }
  [[nodiscard]] Time last_hour() const { return first_hour() + 1h * (std::ssize(values) - 1); }
  [[nodiscard]] std::ptrdiff_t lead_of(Time hour) const { return (hour - first_hour()) / 1h; }
  /// At a whole hour, to five decimals.
  [[nodiscard]] std::optional<double> at(Time hour) const;
};

/// Interpolates over steps of up to six hours, where they are the forecast's own and not a hole in it.
/// A height under 0.05 m is missing, and so is a wind of zero for six hours or throughout: models write those over
/// land and ice, and where they have no data.
[[nodiscard]] HourlyForecast make_hourly(Quantity quantity, Time cycle, Time arrived, const Series& forecast);

}  // namespace buoyd
