#pragma once

#include <optional>
#include <span>
#include <vector>

namespace buoyd {

/// Sums over pairs of numbers, from which a straight line follows. Pairs can be taken out again with a weight of -1.
struct Regression {
  double n = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;

  void add(double a, double b, double weight = 1) {
    n += weight;
    x += weight * a;
    y += weight * b;
    xx += weight * a * a;
    xy += weight * a * b;
    yy += weight * b * b;
  }
  /// 0 where x does not vary.
  [[nodiscard]] double slope() const { return spread_x() > 1e-9 * n * n ? (n * xy - x * y) / spread_x() : 0; }
  [[nodiscard]] double intercept() const { return (y - slope() * x) / n; }
  [[nodiscard]] std::optional<double> correlation() const;

 private:
  [[nodiscard]] double spread_x() const { return n * xx - x * x; }
};

/// A weighted mean and deviation.
struct WeightedMean {
  double weight = 0, sum = 0, squares = 0;

  void add(double value, double by = 1) {
    weight += by;
    sum += by * value;
    squares += by * value * value;
  }
  [[nodiscard]] double mean() const { return sum / weight; }
  /// Of the population.
  [[nodiscard]] double deviation() const;
};

/// Interpolates linearly between the values, which must be sorted and not empty.
[[nodiscard]] double quantile(std::span<const double> sorted, double share);

/// The half-width of a 95% interval in standard errors.
[[nodiscard]] double student_95(double degrees_of_freedom);
[[nodiscard]] double normal_quantile(double share);
[[nodiscard]] double normal_share_below(double value);

}  // namespace buoyd
