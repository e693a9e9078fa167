#include "assessment/production.h"

namespace buoyd {

Production production_of(const PowerMatrix& matrix, const Series& hm0_m, const Series& period_s) {
  Production production;
  WeightedMean outside;
  for (Point point : hm0_m) {
    const Point* period = nearest_to(period_s, point.time, 0s);
    if (period == nullptr) continue;
    const auto output = matrix.output_kw(point.value, period->value);
    outside.add(output ? 0 : 1, in_hours(point.spacing));
    point.value = output.value_or(0);
    production.output_kw.push_back(point);
  }
  if (outside.weight > 0) production.outside_share = outside.mean();
  return production;
}

}  // namespace buoyd
