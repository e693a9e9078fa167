#include "assessment/tide.h"

#include <algorithm>
#include <cmath>

#include "spectrum/dispersion.h"

namespace buoyd {

TidalRange tidal_range(const Series& level_m) {
  const auto [lowest, highest] = std::ranges::minmax(level_m, {}, &Point::value);
  TidalRange range{averaged(level_m).overall().mean(), lowest.value, highest.value, std::nullopt};
  WeightedMean daily;
  for (const CalendarBlock& day : blocks_of(level_m, CalendarUnit::day)) {
    if (day.coverage() < 0.9) continue;
    daily.add(day.largest -
              std::ranges::min(slice(level_m, {day.start, day.start + 24h - 1s}), {}, &Point::value).value);
  }
  if (daily.weight > 0) range.mean_daily_range_m = daily.mean();
  return range;
}

std::optional<double> shoaling_factor(double period_s, double depth_m, double rise_m) {
  if (depth_m + rise_m <= 0) return std::nullopt;
  return std::sqrt(group_velocity_m_s(1 / period_s, depth_m) / group_velocity_m_s(1 / period_s, depth_m + rise_m));
}

double share_above(const Series& series, double limit) {
  WeightedMean above;
  for (const Point& point : series) above.add(point.value > limit ? 1 : 0, in_hours(point.spacing));
  return above.mean();
}

}  // namespace buoyd
