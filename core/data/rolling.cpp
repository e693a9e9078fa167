#include "data/rolling.h"

#include "base/geometry.h"

namespace buoyd {

void Tally::add(const Tally& other) {
  count += other.count;
  hours += other.hours;
  suspect += other.suspect;
  estimated += other.estimated;
  sum += other.sum;
  east_sum += other.east_sum;
  min = std::min(min, other.min);
  max = std::max(max, other.max);
}

Tally tally(Quantity quantity, std::span<const Point> points) {
  const bool direction = info(quantity).is_direction();
  Tally total;
  for (const Point& point : points) {
    const double hours = in_hours(point.spacing);
    const double along = direction ? std::cos(radians(point.value)) : point.value;
    const double east = direction ? std::sin(radians(point.value)) : 0;
    total.add({1, hours, along * hours, east * hours, point.value, point.value, point.suspect ? 1 : 0,
               point.estimated ? 1 : 0});
  }
  return total;
}

std::optional<double> mean(Quantity quantity, const Tally& tally) {
  if (tally.count == 0) return std::nullopt;
  return info(quantity).is_direction() ? bearing_degrees(tally.sum, tally.east_sum) : tally.sum / tally.hours;
}

double estimated_share(const Tally& tally) {
  return tally.count == 0 ? 0 : static_cast<double>(tally.estimated) / static_cast<double>(tally.count);
}

double coverage(const Tally& tally, Duration length) {
  return std::min(1.0, tally.hours / in_hours(length));
}

}  // namespace buoyd
