#pragma once

#include "app/forecast/forecasts.h"
#include "app/monitor/device_status.h"
#include "data/report.h"
#include "data/rolling.h"
#include "store/feeds.h"

namespace buoyd {

struct RollingWindow {
  Duration length;
  std::map<Quantity, Tally> tallies;  ///< Only of quantities with a value in the window.
};

[[nodiscard]] std::vector<RollingWindow> rolling_figures(const QueryContext& context, const Station& station,
                                                         const std::vector<Duration>& lengths);

struct AlertStatus {
  std::string rule;
  std::optional<AlertConfig> config;  ///< Nothing when asked without the config that the rule came from.
  AlertState state;
};

[[nodiscard]] std::vector<AlertStatus> alert_statuses(const QueryContext& context, const Station& station);

struct StationStatus {
  Station station;
  std::optional<SeaState> latest;              ///< The newest usable sea state.
  std::optional<SeaState> later_failure;       ///< The newest record, if that failed its checks.
  std::map<Quantity, Point> reports;           ///< The newest of each, if it is fresh.
  std::map<Quantity, ValueFlag> report_flags;  ///< Where the newest fresh value did not pass.
  std::optional<Time> heard;
  bool stale = true;
  bool latest_stale = true;  ///< Also where the station goes on reporting without spectra.
  std::optional<DeviceStatus> device;
  std::vector<RollingWindow> rolling;
  std::vector<ModelStatus> models;
  std::vector<store::FeedStatus> feeds;
  std::vector<AlertStatus> alerts;
  std::vector<std::string> notes;
};

/// `all` is every known station, among which this one may have a twin.
[[nodiscard]] StationStatus station_status(const QueryContext& context, const Station& station,
                                           const std::vector<Station>& all,
                                           const std::vector<Duration>& rolling_lengths);

}  // namespace buoyd
