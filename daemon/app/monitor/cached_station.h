#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "app/monitor/metrics.h"
#include "app/monitor/status_text.h"

namespace buoyd {

/// One station's part of `/api/v1/stations` and `/metrics`, kept as text. Its figures are costly to compute, so
/// they are kept until they expire or are forgotten. Its feeds and alerts are cheap to read again.
class CachedStation {
 public:
  /// `same_buoy` has the stations among which this one may have a twin.
  CachedStation(Station station, std::vector<Station> same_buoy);

  [[nodiscard]] const Station& station() const { return station_; }

  /// Call it when the station's measurements or forecasts have changed.
  void forget_figures() { figures_.clear(); }
  [[nodiscard]] bool has_figures() const { return !figures_.empty(); }

  /// Makes the figures right for `context.now`. Returns whether that took computing.
  bool update_figures(const QueryContext& context);
  /// The same ahead of a request, for figures that were forgotten. It does nothing if that happens too often.
  bool restore_figures(const QueryContext& context);
  /// Computes the next figures in advance, if the last ones expire by `until`. Returns whether it did.
  bool extend_figures(const QueryContext& context, Time until);
  /// Reads them again, unless `store_version` is the same as last time.
  void update_feeds_and_alerts(const QueryContext& context, std::int64_t store_version);

  /// These need both updates.
  void append_json(std::string& out, Time now) const;
  [[nodiscard]] std::size_t most_json_bytes() const;
  void add_metrics(std::vector<const MetricLines*>& parts) const;

 private:
  struct Figures {
    Time from;
    Time expiry;
    StatusText json;
    MetricLines metrics;
  };

  /// Limits the work that is done ahead of requests.
  struct Allowance {
    Time counting_since = earliest_time;
    int used = 0;

    bool take_one_of(int most, Time now);
  };

  [[nodiscard]] Figures compute(const QueryContext& context) const;
  void drop_expired_figures(Time now);

  Station station_;
  std::vector<Station> same_buoy_;
  std::vector<Figures> figures_;  ///< Each begins where the one before it expires.
  Allowance restorations_;
  Allowance extensions_;

  std::optional<std::int64_t> store_version_;
  std::vector<store::FeedStatus> feeds_;
  std::map<std::string, AlertState> alert_states_;
  std::string feeds_json_;
  std::string alerts_json_;
  MetricLines feed_and_alert_metrics_;
};

}  // namespace buoyd
