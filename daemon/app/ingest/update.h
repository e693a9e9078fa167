#pragma once

#include <span>
#include <string>
#include <vector>

#include "app/ingest/forecast_ingest.h"
#include "app/ingest/watch_list.h"
#include "app/monitor/alerting.h"
#include "app/windows/announce.h"

/// What the daemon does when data arrives or time passes. Each `decide_` function only reads.
namespace buoyd {

/// Only live data is put before the alert rules.
enum class Arrival : std::uint8_t { live, history };

struct StationReview {
  std::string station_id{};
  Time time{};
  AlertUpdate alerts{};
  WindowUpdate windows{};
  std::vector<RoutedMessage> data{};
  std::optional<Period> windows_settled{};
};

/// All that one transaction is to write, with its messages worded and routed.
struct Update {
  enum class Cause : std::uint8_t { live_measurements, live_forecast, history, forecast_stored, time };

  Cause cause = Cause::time;
  std::vector<std::string> stations{};  ///< Another write to any of these makes it out of date.
  std::optional<IngestPlan> measurements{};
  std::optional<ForecastPlan> forecast{};
  Time thin_forecasts_before{};
  HeldMessageUpdate held{};
  std::vector<StationReview> reviews{};

  [[nodiscard]] bool is_empty() const;
  /// `decide_after_forecast` is due once this is written.
  [[nodiscard]] bool calls_for_review() const { return cause == Cause::live_forecast && !forecast->records.empty(); }
};

/// Live records and reports are judged as if they were already stored, also for the stations that borrow their wind.
[[nodiscard]] Update decide_on_measurements(const QueryContext& context, const WatchList& watch_list,
                                            const std::string& station_id, const DerivedBatch& prepared,
                                            Arrival arrival);

/// Takes what `prepare_forecast` gives.
[[nodiscard]] Update decide_on_forecast(const QueryContext& context, const std::string& station_id,
                                        const std::string& model, const Batch& prepared, Arrival arrival);

/// Alerts and windows, just after a live forecast has been stored.
[[nodiscard]] Update decide_after_forecast(const QueryContext& context, const WatchList& watch_list,
                                           const std::string& station_id);

[[nodiscard]] Update decide_on_held_messages(const QueryContext& context);

/// Applies the passing of time, and data that has not been judged yet, to those of the stations that are watched.
[[nodiscard]] Update decide_on_time(const QueryContext& context, const WatchList& watch_list,
                                    std::span<const std::string> station_ids);

/// Call it inside a transaction.
void save_update(store::Database& database, const Update& update);

/// Call these once the update has been committed.
void log_update(const Update& update);
void remember_update(WatchList& watch_list, const Update& update);

}  // namespace buoyd
