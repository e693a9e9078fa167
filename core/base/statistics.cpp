#include "base/statistics.h"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace buoyd {

std::optional<double> Regression::correlation() const {
  const double spread_y = n * yy - y * y;
  if (spread_x() <= 1e-12 * n * xx || spread_y <= 1e-12 * n * yy) return std::nullopt;
  return (n * xy - x * y) / std::sqrt(spread_x() * spread_y);
}

double WeightedMean::deviation() const {
  return std::sqrt(std::max(0.0, squares / weight - mean() * mean()));
}

double quantile(std::span<const double> sorted, double share) {
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   position - static_cast<double>(below));
}

double student_95(double degrees_of_freedom) {
  return boost::math::quantile(boost::math::students_t(degrees_of_freedom), 0.975);
}

double normal_quantile(double share) {
  return boost::math::quantile(boost::math::normal(), share);
}

double normal_share_below(double value) {
  return boost::math::cdf(boost::math::normal(), value);
}

}  // namespace buoyd
