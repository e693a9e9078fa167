#pragma once

#include <span>

#include "forecast/cycle_fit.h"
#include "forecast/hourly_buoy.h"

namespace buoyd {

using Cycles = std::vector<std::shared_ptr<const HourlyForecast>>;

/// Learns a model's errors in one quantity from all of its past cycles.
///
/// For each lead, ln(buoy / forecast) is regressed on the predictors of predictors.h, with a ridge that grows with the
/// lead. A second regression gives the size of the errors. Each past cycle's residuals from this one fit make a path,
/// so a bias is counted once, and scaling the model changes nothing. Directions get paths but no correction.
class ErrorHistory {
 public:
  explicit ErrorHistory(Quantity quantity);
  ErrorHistory(ErrorHistory&&) noexcept;
  ErrorHistory& operator=(ErrorHistory&&) noexcept;
  ~ErrorHistory();

  /// For the last of the cycles, from what had been measured when it arrived. The result depends on the arguments
  /// alone; the work of the previous call is reused if they only add to its arguments.
  [[nodiscard]] CycleFit fit(const Cycles& cycles, const HourlyBuoy& buoy);

 private:
  struct State;
  Quantity quantity_;
  std::unique_ptr<State> state_;
};

}  // namespace buoyd
