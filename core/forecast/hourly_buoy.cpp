#include "forecast/hourly_buoy.h"

#include <cmath>
#include <limits>

#include "base/geometry.h"

namespace buoyd {
namespace {

constexpr Duration always_bridged = 3h;
constexpr Duration longest_spacing = 6h;

bool is_height_or_wind(Quantity quantity) {
  return quantity == Quantity::hm0_m || quantity == Quantity::wind_m_s;
}

}  // namespace

Series believable_records(Quantity quantity, const Series& buoy) {
  Series records;
  records.reserve(buoy.size());
  double last_trusted = std::numeric_limits<double>::infinity();
  for (const Point& point : buoy) {
    if (!point.suspect) last_trusted = point.value;
    if (!point.suspect || (is_height_or_wind(quantity) && point.value > last_trusted)) records.push_back(point);
  }
  return records;
}

float hour_on_error_scale(Quantity quantity, std::span<const Point> records) {
  const double value =
      is_height_or_wind(quantity) ? std::ranges::max(records, {}, &Point::value).value : records.back().value;
  if (info(quantity).is_direction()) return static_cast<float>(value);
  // A ratio to a value near zero would mean nothing.
  return static_cast<float>(std::log(std::max(value, quantity == Quantity::wind_m_s ? 1 : 0.01)));
}

HourlyBuoy::HourlyBuoy(Quantity quantity, const Series& records) {
  if (records.empty()) return;
  first_hour = ceil_hour(records.front().time);
  const bool is_direction = info(quantity).is_direction();
  Duration previous_gap{};
  for (auto first = records.begin(); first != records.end();) {
    const Time hour = ceil_hour(first->time);
    const auto end = std::find_if(first, records.end(), [hour](const Point& point) { return point.time > hour; });
    const float value = hour_on_error_scale(quantity, {first, end});
    const Duration gap = measured_hours.empty() ? 0s : hour - measured_hours.back();
    const bool bridged = gap <= std::clamp(previous_gap, always_bridged, longest_spacing);
    const double before = values.empty() ? 0 : values.back();
    const double change = is_direction ? angle_difference(value, before) : value - before;
    for (Duration into = 1h; into < gap; into += 1h)
      values.push_back(static_cast<float>(bridged ? before + change * in_hours(into) / in_hours(gap) : std::nan("")));
    values.push_back(value);
    measured_hours.push_back(hour);
    previous_gap = gap;
    first = end;
  }
}

float HourlyBuoy::at(Time hour) const {
  const auto index = (hour - first_hour) / 1h;
  return index >= 0 && index < std::ssize(values) ? values[static_cast<std::size_t>(index)]
                                                  : std::numeric_limits<float>::quiet_NaN();
}

Time HourlyBuoy::known_to(Time time) const {
  const auto after = std::ranges::upper_bound(measured_hours, time);
  return after == measured_hours.begin() ? earliest_time : after[-1];
}

}  // namespace buoyd
