#include "app/monitor/metrics.h"

#include <fmt/format.h>

#include "app/monitor/status.h"
#include "app/validation/matches.h"
#include "app/windows/plan.h"
#include "base/strings.h"
#include "store/outbox.h"
#include "text/numbers.h"

namespace buoyd {
namespace {

using Labels = std::vector<std::pair<std::string_view, std::string>>;

struct Gauge {
  std::string_view name;
  std::string_view help;
};

// The quantity is a label because our names end in abbreviated units, which Prometheus's conventions rule out.
constexpr Gauge build_info{"buoyd_build_info", "The version, and whether the data is simulated."};
constexpr Gauge station_info{"buoyd_station_info", "A watched station and its name."};
constexpr Gauge heard{"buoyd_observation_timestamp_seconds", "When the newest usable observation was made."};
constexpr Gauge stale{"buoyd_station_stale", "1 if there has been no usable observation for three hours."};
constexpr Gauge observed{"buoyd_observed", "The newest value of a quantity, while it is fresh."};
constexpr Gauge doubted{"buoyd_observation_suspect", "1 if the newest sea state is suspect, while it is fresh."};
constexpr Gauge power_heard{"buoyd_power_timestamp_seconds", "When the device's newest usable power was measured."};
constexpr Gauge capture_width{"buoyd_capture_width_meters", "The device's power over J, while both are fresh."};
constexpr Gauge observed_estimate{"buoyd_observed_estimated", "1 if the newest value is an estimate; absent if not."};
constexpr Gauge rolling_estimates{"buoyd_rolling_estimated_ratio", "The share of estimates in a mean; absent if none."};
constexpr Gauge rolling_mean{"buoyd_rolling_mean", "The mean of a quantity over a rolling window."};
constexpr Gauge rolling_coverage{"buoyd_rolling_coverage_ratio", "The share of a rolling window that has sea states."};
constexpr Gauge model_ratio{"buoyd_validation_ratio", "The model's mean over the buoy's, at leads of 0 to 6 hours."};
constexpr Gauge cycle{"buoyd_forecast_cycle_timestamp_seconds", "The cycle of the forecast in force."};
constexpr Gauge workable_now{"buoyd_workable", "1 if an activity is workable now, 0 if not; absent if unknown."};
constexpr Gauge firing{"buoyd_alert_firing", "1 while an alert fires."};
constexpr Gauge feed_up{"buoyd_feed_up", "1 if the feed's last poll had no error."};
constexpr Gauge feed_success{"buoyd_feed_success_timestamp_seconds", "When the feed was last polled with success."};
constexpr Gauge pending{"buoyd_outbox_pending", "The messages that wait for a sink."};
constexpr Gauge set_aside{"buoyd_outbox_set_aside", "The messages that a sink refused, until they are sent again."};
constexpr Gauge store_up{"buoyd_store_up", "0 while the database cannot be written."};
constexpr Gauge sink_up{"buoyd_sink_up", "0 while delivery to a sink fails."};

/// Gathers samples by gauge, as the format requires.
class MetricsWriter {
 public:
  void add(const Gauge& gauge, const Labels& labels, double value) { add_text(gauge, labels, format_number(value)); }
  void add(const Gauge& gauge, const Labels& labels, Time time) {
    add_text(gauge, labels, std::to_string(unix_seconds(time)));
  }

  [[nodiscard]] std::string text() const {
    std::string all;
    for (const auto& [name, family] : families_) all += family;
    return all;
  }

 private:
  void add_text(const Gauge& gauge, const Labels& labels, const std::string& value) {
    std::vector<std::string> pairs;
    for (const auto& [name, label] : labels) {
      pairs.push_back(fmt::format(
          "{}=\"{}\"", name, replace_all(replace_all(replace_all(label, "\\", "\\\\"), "\"", "\\\""), "\n", "\\n")));
    }
    std::string& family = families_[gauge.name];
    if (family.empty()) family = fmt::format("# HELP {0} {1}\n# TYPE {0} gauge\n", gauge.name, gauge.help);
    family += fmt::format("{}{} {}\n", gauge.name, pairs.empty() ? "" : "{" + join(pairs, ",") + "}", value);
  }

  std::map<std::string_view, std::string> families_;
};

void add_measurements(MetricsWriter& out, const StationStatus& status) {
  const std::pair<std::string_view, std::string> station{"station", status.station.id};
  out.add(station_info, {station, {"name", status.station.name()}}, 1);
  out.add(stale, {station}, status.stale ? 1 : 0);
  if (status.heard) out.add(heard, {station}, *status.heard);
  if (!status.latest_stale) out.add(doubted, {station}, status.latest->qc == Flag::suspect ? 1 : 0);
  for (const Quantity quantity : quantities_from(Origin::sea_state)) {
    const bool fresh = !status.latest_stale && status.latest->values[quantity];
    if (fresh) out.add(observed, {station, {"quantity", name_of(quantity)}}, *status.latest->values[quantity]);
    if (fresh && status.latest->estimated.contains(quantity))
      out.add(observed_estimate, {station, {"quantity", name_of(quantity)}}, 1);
  }
  for (const auto& [quantity, point] : status.reports)
    out.add(observed, {station, {"quantity", name_of(quantity)}}, point.value);
  if (status.device) out.add(power_heard, {station}, status.device->heard);
  if (status.device && status.device->pair) out.add(capture_width, {station}, status.device->pair->capture_width_m());
  for (const RollingWindow& window : status.rolling) {
    for (const auto& [quantity, tally] : window.tallies) {
      const Labels labels{station, {"quantity", name_of(quantity)}, {"window", format_duration(window.length)}};
      out.add(rolling_mean, labels, *mean(quantity, tally));
      if (tally.estimated > 0) out.add(rolling_estimates, labels, estimated_share(tally));
      if (quantity == Quantity::hm0_m)
        out.add(rolling_coverage, {station, {"window", format_duration(window.length)}},
                coverage(tally, window.length));
    }
  }
}

void add_judgements(MetricsWriter& out, const QueryContext& context, const StationStatus& status) {
  const std::pair<std::string_view, std::string> station{"station", status.station.id};
  for (const ModelStatus& model : status.models) {
    if (model.run) out.add(cycle, {station, {"model", model.name}}, *model.run->cycle);
  }
  for (const RecentRatios& recent : recent_ratios(context, status.station)) {
    for (const auto& [quantity, ratio] : recent.ratios) {
      out.add(model_ratio,
              {station,
               {"model", recent.model},
               {"quantity", name_of(quantity)},
               {"window", format_duration(recent.window)}},
              ratio);
    }
  }
  for (const ActivityConfig& config : activities_of(context.config, status.station)) {
    const Truth truth = is_workable_now(context, status.station, config.activity);
    if (truth != Truth::unknown)
      out.add(workable_now, {station, {"activity", config.activity.name}}, truth == Truth::yes ? 1 : 0);
  }
  for (const AlertStatus& alert : status.alerts)
    out.add(firing, {station, {"rule", alert.rule}}, alert.state.firing ? 1 : 0);
  for (const store::FeedStatus& feed : status.feeds) {
    out.add(feed_up, {station, {"feed", feed.name}}, feed.error.empty() ? 1 : 0);
    if (feed.last_success) out.add(feed_success, {station, {"feed", feed.name}}, *feed.last_success);
  }
}

}  // namespace

std::string metrics_text(const QueryContext& context, bool store_writable) {
  MetricsWriter out;
  out.add(build_info, {{"version", BUOYD_VERSION}, {"simulated", is_simulated(context.database) ? "true" : "false"}},
          1);
  for (const Station& station : known_stations(context)) {
    if (!station.watched) continue;
    const StationStatus status = station_status(context, station, {}, context.config.rolling);
    add_measurements(out, status);
    add_judgements(out, context, status);
  }
  for (const SinkConfig& sink : context.config.sinks) {
    const store::Backlog backlog = store::backlog_of(context.database, sink.name);
    out.add(pending, {{"sink", sink.name}}, static_cast<double>(backlog.pending));
    out.add(set_aside, {{"sink", sink.name}}, static_cast<double>(backlog.set_aside));
    out.add(sink_up, {{"sink", sink.name}}, backlog.error.empty() ? 1 : 0);
  }
  out.add(store_up, {}, store_writable ? 1 : 0);
  return out.text();
}

}  // namespace buoyd
