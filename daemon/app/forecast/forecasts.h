#pragma once

#include <map>
#include <mutex>
#include <tuple>

#include "app/common/query_context.h"
#include "forecast/forecast_archive.h"
#include "store/forecasts.h"
#include "store/series.h"

namespace buoyd {

/// A model's cycles of one quantity and the buoy's records of it, kept up with the store.
class StoredArchive {
 public:
  StoredArchive(std::string model, Quantity quantity)
      : model_(model), quantity_(quantity), archive_(std::move(model), quantity) {}

  /// Reads what has changed since the last call.
  ForecastArchive& refresh(const QueryContext& context, const Station& station);

 private:
  void refresh_cycles(const QueryContext& context, const Station& station);
  void refresh_buoy(const QueryContext& context, const Station& station);

  struct LoadedRun {
    std::int64_t revision;
    std::shared_ptr<const HourlyForecast> forecast;
  };
  std::string model_;
  Quantity quantity_;
  ForecastArchive archive_;
  std::map<std::int64_t, LoadedRun> runs_;
  Series buoy_;
  /// The days up to `settled_to_`, as they were read. A change in one shows that its records have changed.
  std::map<Quantity, std::vector<store::DayTally>> settled_days_;
  Time settled_to_ = earliest_time;
};

/// Keeps what has been learnt of each model's errors between questions. Safe from any thread.
class ErrorHistoryCache {
 public:
  [[nodiscard]] std::optional<CorrectedForecast> newest(const QueryContext& context, const Station& station,
                                                        const std::string& model, Quantity quantity);

 private:
  struct Entry {
    Entry(const std::string& model, Quantity quantity) : archive(model, quantity) {}
    std::mutex mutex;
    StoredArchive archive;
    Time last_used;
  };
  std::mutex mutex_;
  std::map<std::tuple<store::StationKey, std::string, Quantity>, std::shared_ptr<Entry>> entries_;
};

/// The model's newest forecast that has arrived, however old. It has no values if it lacks the quantity.
[[nodiscard]] std::optional<CorrectedForecast> corrected_forecast_of(const QueryContext& context,
                                                                     const Station& station, const std::string& model,
                                                                     Quantity quantity);

struct ModelStatus {
  std::string name;
  std::optional<store::Run> run;  ///< The forecast in force.
  bool stale = false;
  bool has_hindcast = false;
};

[[nodiscard]] ModelStatus model_status(const QueryContext& context, const Station& station, const std::string& model);
[[nodiscard]] std::vector<ModelStatus> model_statuses(const QueryContext& context, const Station& station);

}  // namespace buoyd
