#pragma once

#include "base/series.h"
#include "data/quantity.h"

namespace buoyd {

/// The scale on which forecast errors add: the logarithm of a size, or the degrees of a direction.
class ErrorScale {
 public:
  explicit ErrorScale(Quantity quantity);

  [[nodiscard]] double from(double value) const;
  [[nodiscard]] double back(double scaled) const;
  /// Buoy minus forecast, both on this scale.
  [[nodiscard]] double error(double buoy, double forecast) const;
  [[nodiscard]] bool is_direction() const { return direction_; }

 private:
  bool direction_;
  double floor_;  ///< A ratio to a value near zero would mean nothing.
};

/// One cycle's forecast of one quantity for each hour from the cycle on, on its error scale.
struct HourlyForecast {
  Time cycle;
  Time arrived;
  std::vector<float> scaled;  ///< NaN where the forecast has no value.

  /// At the nearest whole hour.
  [[nodiscard]] std::optional<double> at(Time time) const;
};

/// Interpolates over steps of up to six hours, where they are the forecast's own and not a hole in it.
[[nodiscard]] HourlyForecast make_hourly(Quantity quantity, Time cycle, Time arrived, const Series& forecast);

[[nodiscard]] inline Time nearest_hour(Time time) {
  return std::chrono::floor<std::chrono::hours>(time + 30min - 1s);
}

}  // namespace buoyd
