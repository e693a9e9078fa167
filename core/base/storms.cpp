#include "base/storms.h"

namespace buoyd {

std::vector<Storm> storms_in(std::span<const Point> series, double threshold, Duration separation) {
  std::vector<Storm> storms;
  for (const Point& point : series) {
    if (!(point.value > threshold)) continue;
    if (storms.empty() || point.time - storms.back().end > separation)
      storms.push_back({point.time, point.time, point.value, point.time});
    Storm& storm = storms.back();
    storm.end = point.time;
    if (point.value > storm.peak) {
      storm.peak = point.value;
      storm.peak_time = point.time;
    }
  }
  return storms;
}

}  // namespace buoyd
