#include "assessment/rose.h"

#include <algorithm>

#include "base/geometry.h"

namespace buoyd {

std::vector<RoseSector> rose_of(const Series& magnitudes, const Series& directions_deg, int sectors,
                                std::span<const double> class_edges) {
  const double width = 360.0 / sectors;
  std::vector<RoseSector> rose;
  for (int i = 0; i < sectors; ++i) rose.push_back({i * width, 0, 0, std::vector<double>(class_edges.size())});
  WeightedMean total;
  for (const Point& point : magnitudes) {
    const Point* direction = nearest_to(directions_deg, point.time, 0s);
    if (direction == nullptr) continue;
    const double hours = in_hours(point.spacing);
    RoseSector& sector =
        rose[static_cast<std::size_t>(bin_of(wrap_degrees(direction->value) + width / 2, width) % sectors)];
    const auto above = std::upper_bound(class_edges.begin() + 1, class_edges.end(), point.value);
    sector.class_shares[static_cast<std::size_t>(above - class_edges.begin()) - 1] += hours;
    sector.time_share += hours;
    sector.amount_share += hours * point.value;
    total.add(point.value, hours);
  }
  if (!(total.sum > 0)) return {};
  for (RoseSector& sector : rose) {
    sector.time_share /= total.weight;
    sector.amount_share /= total.sum;
    for (double& share : sector.class_shares) share /= total.weight;
  }
  return rose;
}

Series resolved_power(const Series& j_kw_m, const Series& d_theta) {
  Series resolved;
  for (Point point : j_kw_m) {
    const Point* share = nearest_to(d_theta, point.time, 0s);
    if (share == nullptr) continue;
    point.value *= share->value;
    resolved.push_back(point);
  }
  return resolved;
}

}  // namespace buoyd
