#include "forecast/hourly_forecast.h"

#include <cmath>
#include <limits>

#include "base/geometry.h"
#include "data/batch.h"

namespace buoyd {
namespace {

constexpr Duration longest_step = 6h;
constexpr double least_height_m = 0.05;
constexpr double least_peak_m = 0.25;
constexpr double least_wind_m_s = 0.05;
constexpr Duration longest_dead_calm = 6h;
constexpr float no_value = std::numeric_limits<float>::quiet_NaN();

std::vector<double> believable_values(Quantity quantity, const Series& forecast) {
  std::vector<double> values;
  values.reserve(forecast.size());
  for (const Point& point : forecast)
    values.push_back(quantity == Quantity::hm0_m && point.value < least_height_m ? no_value : point.value);
  // In a run that is a hundred times too low, only the storms would pass for heights.
  const bool has_missing = std::ranges::any_of(values, [](double value) { return std::isnan(value); });
  if (quantity == Quantity::hm0_m && has_missing && std::ranges::max(forecast, {}, &Point::value).value < least_peak_m)
    std::ranges::fill(values, no_value);
  if (quantity != Quantity::wind_m_s) return values;
  for (std::size_t first = 0, end = 0; first < values.size(); first = end + 1) {
    for (end = first; end < values.size() && values[end] < least_wind_m_s;) ++end;
    if (end == first) continue;
    if (end - first == values.size() || forecast[end - 1].time - forecast[first].time >= longest_dead_calm)
      std::fill_n(&values[first], end - first, no_value);
  }
  return values;
}

/// Whether the step up to point `i` is no longer than one beside it.
bool is_own_step(const Series& forecast, std::size_t i) {
  const auto step_to = [&](std::size_t k) {
    return k > 0 && k < forecast.size() ? forecast[k].time - forecast[k - 1].time : 0s;
  };
  return step_to(i) <= longest_step && (forecast.size() == 2 || step_to(i) <= std::max(step_to(i - 1), step_to(i + 1)));
}

/// A share of the run's own mean, so that scaling a model scales its floor too.
double floor_of(Quantity quantity, const std::vector<float>& values) {
  double sum = 0;
  double count = 0;
  for (const float value : values) {
    if (std::isnan(value)) continue;
    sum += value;
    ++count;
  }
  return std::max(1e-6, (quantity == Quantity::wind_m_s ? 0.15 : 0.001) * sum / count);
}

}  // namespace

Time stale_time(std::span<const Time> cycles) {
  cycles = cycles.last(std::min(cycles.size(), cycles_for_cadence));
  const auto within_a_day = [](Time earlier, Time later) { return later - earlier < 24h; };
  const bool is_daily = cycles.size() >= 3 && std::ranges::adjacent_find(cycles, within_a_day) == cycles.end();
  return cycles.back() + (is_daily ? 36h : forecast_stale_after);
}

std::optional<double> HourlyForecast::at(Time hour) const {
  const auto lead = lead_of(hour);
  if (lead < 0 || lead >= std::ssize(values)) return std::nullopt;
  const double value = values[static_cast<std::size_t>(lead)];
  // The rounding gives back the 1.2 of the file, which a float cannot hold, for comparing with a limit of 1.2.
  return std::isnan(value) ? std::nullopt : std::optional{std::rint(value * 1e5) / 1e5};
}

HourlyForecast make_hourly(Quantity quantity, Time cycle, Time arrived, const Series& forecast) {
  HourlyForecast hourly{cycle, arrived, {}};
  if (forecast.empty()) return hourly;
  const bool is_direction = info(quantity).is_direction();
  const auto values = believable_values(quantity, forecast);
  const Time last = std::min<Time>(forecast.back().time, cycle + longest_forecast);
  std::size_t next = 0;
  for (Time hour = hourly.first_hour(); hour <= last; hour += 1h) {
    while (forecast[next].time < hour) ++next;
    double value = forecast[next].time == hour ? values[next] : no_value;
    if (forecast[next].time > hour && next > 0 && is_own_step(forecast, next)) {
      const Time before = forecast[next - 1].time;
      const double share = in_hours(hour - before) / in_hours(forecast[next].time - before);
      const double from = values[next - 1];
      value = is_direction ? from + share * angle_difference(values[next], from) : from + share * (values[next] - from);
      if (is_direction && !std::isnan(value)) value = wrap_degrees(value);
    }
    hourly.values.push_back(static_cast<float>(value));
  }
  while (!hourly.values.empty() && std::isnan(hourly.values.back())) hourly.values.pop_back();
  hourly.values.shrink_to_fit();
  if (!hourly.values.empty()) hourly.floor = floor_of(quantity, hourly.values);
  return hourly;
}

}  // namespace buoyd
