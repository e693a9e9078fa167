#pragma once

#include "forecast/corrected_forecast.h"
#include "forecast/error_history.h"

namespace buoyd {

/// One model's cycles of one quantity, beside the buoy's records of it. It gives the forecast in force at any moment,
/// from only what had arrived by then. Asking in the order of time is quickest.
class ForecastArchive {
 public:
  ForecastArchive(std::string model, Quantity quantity)
      : model_(std::move(model)), quantity_(quantity), history_(quantity) {}

  /// In the order of their cycles. One without this quantity has no values.
  void set_cycles(Cycles cycles);
  void set_buoy(const Series& buoy);

  [[nodiscard]] const Cycles& cycles() const { return cycles_; }
  [[nodiscard]] const Series& records() const { return records_; }
  /// The newest cycle that had arrived, however old; nothing if none had.
  [[nodiscard]] std::optional<CorrectedForecast> at(Time now);

 private:
  std::string model_;
  Quantity quantity_;
  Cycles cycles_;
  Series records_;
  std::optional<HourlyBuoy> hourly_buoy_;
  ErrorHistory history_;
  std::shared_ptr<const CycleFit> fit_;
  Period fit_in_force_;
};

/// One of the archive's cycles as it was corrected when it arrived, for the hours after that. Empty if it was not
/// corrected then, or never was the forecast in force.
[[nodiscard]] std::vector<CorrectedPoint> corrected_on_arrival(ForecastArchive& archive, const HourlyForecast& cycle);

/// How far the raw and the corrected forecast were from the buoy, so many hours after the cycle's arrival.
struct CorrectionScore {
  std::size_t pairs = 0;
  double raw_squares = 0;
  double corrected_squares = 0;
};

/// Out of sample: each cycle that arrived in the period is corrected as it would have been then.
[[nodiscard]] std::vector<CorrectionScore> score_correction(ForecastArchive& archive, Period period);

}  // namespace buoyd
