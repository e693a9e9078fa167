#pragma once

#include "forecast/correction.h"

namespace buoyd {

/// Of a normal distribution, 80% lies within so many deviations.
constexpr double band_deviations = 1.2816;

struct CorrectedPoint {
  Time time;
  double raw = 0;
  double value = 0;  ///< Corrected by the buoy where that helps, and otherwise raw.
  bool corrected = false;
  std::optional<double> low;  ///< An 80% band, from past errors at this lead.
  std::optional<double> high;
};

/// One quantity's forecast in force, hour by hour.
struct CorrectedForecast {
  Quantity quantity = Quantity::hm0_m;
  std::string model;
  Time cycle;
  Time origin;                   ///< From which its leads count in the record's paths.
  std::optional<Time> anchored;  ///< The hour of the observation that corrects it.
  std::vector<CorrectedPoint> points;
  std::shared_ptr<const ErrorHistory> record;
  bool exact = false;  ///< It is the tide's prediction, which has no record of errors and takes nothing from a chance.
};

/// Anchors the correction on the newest observation, which may be later than the forecast's arrival.
/// `exact` holds the forecast's own values, which the track has rounded.
[[nodiscard]] CorrectedForecast correct_forecast(Quantity quantity, const HourlyForecast& track, const Series& exact,
                                                 const Series& buoy, std::shared_ptr<const ErrorHistory> record,
                                                 Time now);

}  // namespace buoyd
