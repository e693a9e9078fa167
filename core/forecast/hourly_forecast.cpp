#include "forecast/hourly_forecast.h"

#include "base/geometry.h"
#include "data/batch.h"

namespace buoyd {
namespace {

constexpr Duration longest_step = 6h;

}  // namespace

ErrorScale::ErrorScale(Quantity quantity)
    : direction_(info(quantity).is_direction()), floor_(quantity == Quantity::wind_m_s ? 1 : 0.01) {}

double ErrorScale::from(double value) const {
  return direction_ ? value : std::log(std::max(value, floor_));
}

double ErrorScale::back(double scaled) const {
  return direction_ ? wrap_degrees(scaled) : std::exp(scaled);
}

double ErrorScale::error(double buoy, double forecast) const {
  return direction_ ? angle_difference(buoy, forecast) : buoy - forecast;
}

std::optional<double> HourlyForecast::at(Time time) const {
  const auto hour = (nearest_hour(time) - nearest_hour(cycle)) / 1h;
  if (hour < 0 || static_cast<std::size_t>(hour) >= scaled.size()) return std::nullopt;
  const float value = scaled[static_cast<std::size_t>(hour)];
  return std::isnan(value) ? std::nullopt : std::optional<double>{value};
}

HourlyForecast make_hourly(Quantity quantity, Time cycle, Time arrived, const Series& forecast) {
  const ErrorScale scale(quantity);
  HourlyForecast track{cycle, arrived, {}};
  if (forecast.empty()) return track;
  auto next = forecast.begin();
  for (Time hour = nearest_hour(cycle); hour <= std::min<Time>(forecast.back().time, cycle + longest_forecast);
       hour += 1h) {
    while (next->time < hour) ++next;
    double value = next->time == hour ? scale.from(next->value) : std::nan("");
    if (next->time > hour && next != forecast.begin()) {
      const Point& before = next[-1];
      const Duration step = next->time - before.time;
      const double start = scale.from(before.value);
      if (step <= longest_step && step <= std::max(before.spacing, next->spacing)) {
        value = start + scale.error(scale.from(next->value), start) * in_hours(hour - before.time) / in_hours(step);
      }
    }
    track.scaled.push_back(static_cast<float>(value));
  }
  return track;
}

}  // namespace buoyd
