#pragma once

#include <set>

#include "app/forecast/forecasts.h"
#include "app/ingest/ingest.h"
#include "app/monitor/alerting.h"
#include "store/feeds.h"

namespace buoyd {

/// The daemon's writing side. Each call is one transaction, in which records, alert states and the outbox change
/// together. For the writer thread alone.
class Recorder {
 public:
  /// A command may run beside the daemon with only a part of its config, so it must not tidy up after it.
  enum class Role : std::uint8_t { daemon, command };

  /// Registers the config's stations, and finishes any recomputing that their settings call for.
  Recorder(const Config& config, Time now, Role role);

  /// Only live data is put before the alert rules.
  IngestResult take(const std::string& station_id, DerivedBatch prepared, bool live, Time now);

  IngestCounts take_forecast(const std::string& station_id, const std::string& model, Batch batch, bool live, Time now);

  /// A station is judged only once its feeds have been tried, or every restart after downtime would call it silent.
  void begin_watching(const std::string& station_id, Time now);

  /// Applies the passing of time, and what other processes have stored, to some of the watched stations.
  void review(std::span<const std::string> station_ids, Time now);

  void save(const store::FeedStatus& status);
  /// Throws if the store cannot take a write.
  void prove_writable(Time now);

  [[nodiscard]] store::Database& database() { return database_; }

 private:
  IngestResult store_and_judge(const std::string& station_id, DerivedBatch prepared, bool live, Time now);
  void review_station(const QueryContext& context, const Station& station, const ReviewTrigger& trigger);
  void notice_changes();
  void drop_obsolete(Time now);

  const Config& config_;
  store::Database database_;
  ErrorHistoryCache memory_;
  std::set<std::string> watched_;
  std::set<std::string> unreviewed_;
  std::map<std::string, Period> windows_settled_;  ///< For as long as only time passes.
  std::int64_t last_change_seen_ = 0;
};

}  // namespace buoyd
