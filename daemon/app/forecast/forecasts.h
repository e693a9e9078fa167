#pragma once

#include <mutex>

#include "app/common/query_context.h"
#include "forecast/corrected_forecast.h"
#include "store/forecasts.h"

namespace buoyd {

constexpr Duration forecast_stale_after = 24h;

[[nodiscard]] inline bool is_stale_cycle(Time cycle, Time now) {
  return now - cycle > forecast_stale_after;
}

/// Keeps what has been learnt of each model's errors between questions, and reads only new cycles to bring it up to
/// date. Safe from any thread.
class ErrorHistoryCache {
 public:
  [[nodiscard]] std::shared_ptr<const ErrorHistory> record(const QueryContext& context, const Station& station,
                                                           const std::string& model, Quantity quantity);

 private:
  struct Entry {
    std::mutex mutex;
    std::vector<std::int64_t> signature;
    std::map<std::pair<std::int64_t, std::int64_t>, HourlyForecast> tracks;  ///< By run and revision.
    std::shared_ptr<const ErrorHistory> record;
  };
  std::mutex mutex_;
  std::map<std::tuple<store::StationKey, std::string, Quantity>, Entry> entries_;
};

/// Through the scope's memory, if it has one.
[[nodiscard]] std::shared_ptr<const ErrorHistory> error_history(const QueryContext& context, const Station& station,
                                                                const std::string& model, Quantity quantity);

/// The model's newest forecast of the quantity, however old; nothing if it has none.
[[nodiscard]] std::optional<CorrectedForecast> corrected_forecast_of(const QueryContext& context,
                                                                     const Station& station, const std::string& model,
                                                                     Quantity quantity);

struct ModelStatus {
  std::string name;
  std::optional<store::Run> run;  ///< The forecast in force.
  bool stale = false;
  bool has_hindcast = false;
};
[[nodiscard]] std::vector<ModelStatus> model_statuses(const QueryContext& context, const Station& station);

}  // namespace buoyd
