#include "data/power_mean.h"

#include "base/statistics.h"
#include "data/rolling.h"

namespace buoyd {

std::optional<Point> settled_power(const Series& measured_kw, Time time) {
  const auto recent = slice(measured_kw, window_ending(time, power_lookback));
  WeightedMean power;
  Duration covered{};
  bool suspect = false;
  for (auto point = recent.rbegin(); point != recent.rend() && covered < power_averaging; ++point) {
    power.add(point->value, in_hours(point->spacing));
    covered += point->spacing;
    suspect |= point->suspect;
  }
  if (covered < least_power_data) return std::nullopt;
  return Point{recent.back().time, power.mean(), covered, suspect};
}

void fit_power_spacings(Series& measured_kw) {
  for (std::size_t i = 0; i + 1 < measured_kw.size(); ++i) {
    const Duration gap = measured_kw[i + 1].time - measured_kw[i].time;
    if (2 * gap <= 3 * measured_kw[i].spacing) measured_kw[i].spacing = gap;
  }
}

}  // namespace buoyd
