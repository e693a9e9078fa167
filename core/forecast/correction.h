#pragma once

#include <memory>

#include "forecast/hourly_forecast.h"

namespace buoyd {

constexpr Days correction_memory{90};
constexpr double least_cycles_to_fit = 60;

/// The newest observation that a forecast can be held against.
struct Anchor {
  Time hour;
  double error;
};
/// Never a suspect observation, and never one after `time`.
[[nodiscard]] std::optional<Anchor> anchor_of(const HourlyForecast& track, const Series& buoy, const ErrorScale& scale,
                                              Time time);

/// The hour from which a cycle's leads are counted: its anchor on arrival, else its arrival.
[[nodiscard]] Time origin_of(const HourlyForecast& track, const Series& buoy, const ErrorScale& scale);

/// What the past says of forecasts so many hours after their anchor.
struct LeadFit {
  double constant = 0;
  double persistence = 0;
  bool in_use = false;  ///< It has enough cycles behind it, and has beaten the raw forecast out of sample.
  std::size_t scored = 0;
  double raw_squares = 0;        ///< Summed squared errors in the quantity's own unit, over the scored cycles.
  double in_use_squares = 0;     ///< The same for whichever forecast was in use at the time.
  std::optional<double> spread;  ///< The RMS of those errors on the error scale.

  [[nodiscard]] double adjustment(double anchor_error) const {
    return in_use ? constant + persistence * anchor_error : 0;
  }
};

/// A past cycle's errors by hours from its origin, for the forecast that was in use. NaN where the buoy did not
/// verify it, and before it had arrived.
struct ErrorPath {
  Time cycle;
  std::vector<float> errors;
};

struct ErrorHistory {
  std::vector<LeadFit> leads;
  std::vector<ErrorPath> paths;  ///< By cycle.
};

/// For each lead, regresses ln(buoy / forecast) on a constant and on the same error at the anchor. The cycles are
/// replayed in the order of their arrival, and each is corrected and scored with only what had been measured by then,
/// as is the fit for `now`. Directions are not corrected.
[[nodiscard]] ErrorHistory learn_errors(Quantity quantity, std::vector<const HourlyForecast*> tracks,
                                        const Series& buoy, Time now);

}  // namespace buoyd
