#include "windows/activity.h"

#include <algorithm>

#include "base/errors.h"

namespace buoyd {

bool WorkingHours::contain(Time local_time) const {
  const Duration of_day = local_time - day_start(local_time);
  return start <= end ? start <= of_day && of_day < end : start <= of_day || of_day < end;
}

Condition with_allowance(Condition condition, double factor) {
  for (Comparison& comparison : condition) {
    const Quantity quantity = comparison.term.quantity;
    if (comparison.is_upper_limit() && (quantity == Quantity::hm0_m || quantity == Quantity::wind_m_s))
      comparison.limit *= factor;
  }
  return condition;
}

void check_limits(const Condition& condition) {
  for (const Comparison& comparison : condition) {
    if (comparison.term.kind == Term::Kind::value) continue;
    throw UsageError("an activity's limits are on plain quantities, like hm0_m < 1.5, and not on " +
                     comparison.term.text());
  }
}

double usage_of(const Comparison& limit, double value) {
  if (limit.op == Comparison::Operator::in_sector) {
    const double half_width =
        std::max(0.5, (limit.sector_end - limit.limit >= 360 ? 360 : wrap_degrees(limit.sector_end - limit.limit)) / 2);
    return std::abs(angle_difference(value, limit.limit + half_width)) / half_width;
  }
  const double excess = limit.is_upper_limit() ? value - limit.limit : limit.limit - value;
  return 1 + excess / std::max(std::abs(limit.limit), 0.1);
}

bool is_daylight(Position position, Time time) {
  const double days = in_hours(time - month_start(2000, 1) - 12h) / 24;
  const double anomaly = radians(357.528 + 0.9856003 * days);
  const double longitude =
      radians(280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly));
  const double obliquity = radians(23.439);
  const double declination = std::asin(std::sin(obliquity) * std::sin(longitude));
  const double ascension = std::atan2(std::cos(obliquity) * std::sin(longitude), std::cos(longitude));
  const double hour_angle = radians(280.46062 + 360.98564737 * days + position.longitude) - ascension;
  const double latitude = radians(position.latitude);
  const double sine_of_height =
      std::sin(latitude) * std::sin(declination) + std::cos(latitude) * std::cos(declination) * std::cos(hour_angle);
  // Refraction and the sun's radius.
  return sine_of_height > std::sin(radians(-0.833));
}

}  // namespace buoyd
