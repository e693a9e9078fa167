#pragma once

#include <array>

#include "forecast/hourly_buoy.h"

/// What is known of a cycle when it arrives, and says something of its error. An error is ln(buoy / forecast).
namespace buoyd {

/// The last hour whose record counts as known when the cycle arrived.
[[nodiscard]] inline Time arrival_hour(const HourlyForecast& forecast) {
  return floor_hour(std::min(forecast.arrived, forecast.cycle + 6h));
}

/// The logarithm of each hour's value; NaN where there is none.
[[nodiscard]] std::vector<float> logarithms_of(const HourlyForecast& forecast);

/// How wrong the model has lately been. The means age by measured hours, so a silent buoy leaves them as they were.
class RecentErrors {
 public:
  /// Takes in the hours up to the cycle's arrival. Call it for each cycle in turn.
  void advance(const HourlyForecast& forecast, const HourlyForecast* previous, const HourlyBuoy& buoy);

  [[nodiscard]] bool any() const { return weeks_.weight > 0; }
  /// The mean error of recent weeks.
  [[nodiscard]] double bias() const { return weeks_.value(); }
  /// The mean distance of the errors from that bias.
  [[nodiscard]] double scatter() const { return scatter_.value(); }

  static constexpr std::size_t count = 3;
  static constexpr std::size_t bias_index = 2;
  using Predictors = std::array<float, count>;
  /// How far the newest error and the last day's were from the bias; and the bias.
  [[nodiscard]] Predictors as_last_measured() const;
  /// The same, but if the buoy was silent when the cycle arrived, the first two are taken to have died away.
  [[nodiscard]] Predictors as_expected() const;

 private:
  struct FadingMean {
    double half_life_h;
    double sum = 0;
    double weight = 0;

    void add(double error);
    [[nodiscard]] double value() const { return weight > 0 ? sum / weight : 0; }
  };

  FadingMean day_{8};
  FadingMean weeks_{10 * 24};
  FadingMean scatter_{10 * 24};
  double newest_ = 0;
  Time newest_hour_ = earliest_time;
  Time taken_to_ = earliest_time;
  bool silent_ = true;
};

/// The shape of a forecast around one hour, in logarithms.
struct ForecastShape {
  enum Index : std::uint8_t {
    level,        ///< The value itself.
    revision,     ///< The previous cycle's value, less this one.
    dip,          ///< The mean of the 25 hours around it, less the value.
    rise,         ///< Over the six hours around it; 0 in a fall.
    fall,         ///< The same; 0 in a rise.
    variability,  ///< The standard deviation of those 25 hours.
    count
  };
  using Predictors = std::array<float, count>;

  ForecastShape(const HourlyForecast& forecast, const HourlyForecast* previous);
  /// The level is NaN where the forecast has no value.
  [[nodiscard]] Predictors at(std::size_t lead) const;

 private:
  struct Sums {
    double count = 0, values = 0, squares = 0;
  };

  std::vector<float> logs_;
  std::vector<Sums> before_;  ///< Of the hours before each lead.
  const HourlyForecast* previous_;
  Time first_hour_;
};

}  // namespace buoyd
