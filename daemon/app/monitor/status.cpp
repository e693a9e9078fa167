#include "app/monitor/status.h"

#include <algorithm>

#include <fmt/format.h>

#include "app/common/estimate_notes.h"
#include "app/common/station_notes.h"
#include "app/monitor/readings.h"
#include "config/rules.h"
#include "store/alert_states.h"
#include "store/records.h"
#include "store/reports.h"
#include "store/series.h"
#include "store/tallies.h"

namespace buoyd {
namespace {

std::vector<Quantity> rolled_quantities() {
  auto rolled = quantities_from(Origin::sea_state);
  rolled.insert(rolled.end(),
                {Quantity::wind_m_s, Quantity::wind_dir_deg, Quantity::reported_hs_m, Quantity::measured_kw});
  return rolled;
}

/// The flag of each quantity's newest fresh value, even if that value failed its checks.
std::map<Quantity, ValueFlag> newest_report_flags(const QueryContext& context, const Station& station) {
  std::map<store::StationKey, std::vector<Report>> fresh;
  std::map<Quantity, ValueFlag> flags;
  for (const Quantity quantity : quantities_from(Origin::report)) {
    const auto [source, is_new] = fresh.try_emplace(measuring_station(context, station, quantity));
    if (is_new)
      source->second =
          store::load_all_reports(context.database, source->first, {context.now - stale_after, context.now});
    const Report* newest = nullptr;
    for (const Report& report : source->second) {
      if (report.values[quantity] && (newest == nullptr || report.time > newest->time)) newest = &report;
    }
    if (const ValueFlag* flag = newest != nullptr ? newest->find_flag(quantity) : nullptr)
      flags.emplace(quantity, *flag);
  }
  return flags;
}

std::vector<std::string> notes_on(const StationStatus& status, const std::vector<Station>& all) {
  const Station& station = status.station;
  std::vector<std::string> notes;
  if (!station.depth_m() && status.latest)
    notes.emplace_back(
        "The water depth is not known, so wave power is computed for deep water. Set depth_m in the config.");
  if (status.latest && !status.latest->estimated.empty())
    notes.push_back(describe_estimates(status.latest->estimated, station.settings));
  if (const auto twin = twin_of(station, all); !twin.empty())
    notes.push_back(fmt::format("{} and {} are the same buoy.", station.id, twin));
  if (status.latest && status.latest_stale && !status.stale) {
    notes.push_back(
        fmt::format("There has been no usable spectrum since {}. The station still sends its other reports.",
                    format_time(status.latest->time)));
  }
  if (status.later_failure) {
    notes.push_back(fmt::format("The newest record ({}) failed its quality checks: {}.",
                                format_time(status.later_failure->time), status.later_failure->qc_reason));
  }
  for (const auto& [quantity, flag] : status.report_flags) {
    if (quantity == Quantity::anemometer_m_s) continue;
    notes.push_back(fmt::format("The newest {} {}: {}.", info(quantity).name,
                                usable(flag.flag) ? "is suspect" : "failed its quality checks", flag.reason));
  }
  if (status.device && status.device->stale && station.watched)
    notes.push_back(fmt::format("There has been no measured power since {}.", format_time(status.device->heard)));
  if (station.recomputed_to)
    notes.emplace_back("buoyd is computing the stored values again, after an upgrade or a change of settings.");
  return notes;
}

}  // namespace

std::vector<RollingWindow> rolling_figures(const QueryContext& context, const Station& station,
                                           const std::vector<Duration>& lengths) {
  std::vector<RollingWindow> windows;
  std::vector<Period> periods;
  for (const Duration length : lengths) {
    windows.push_back({length, {}});
    periods.push_back(window_ending(context.now, length));
  }
  std::map<store::StationKey, std::set<Quantity>> by_source;
  for (const Quantity quantity : rolled_quantities())
    by_source[measuring_station(context, station, quantity)].insert(quantity);
  for (const auto& [source, quantities] : by_source) {
    for (const auto& [quantity, tallies] : store::tallies_over(context.database, source, quantities, periods)) {
      for (std::size_t i = 0; i < windows.size(); ++i) {
        if (tallies[i].count > 0) windows[i].tallies[quantity] = tallies[i];
      }
    }
  }
  return windows;
}

std::vector<AlertStatus> alert_statuses(const QueryContext& context, const Station& station) {
  const auto configured = alerts_for(context.config, station.config, station.depth_m());
  std::vector<AlertStatus> statuses;
  for (auto& entry : store::load_alert_states(context.database, station.key)) {
    const auto rule =
        std::ranges::find(configured, entry.first, [](const AlertConfig& alert) { return alert.rule.name; });
    statuses.push_back(
        {entry.first, rule == configured.end() ? std::nullopt : std::optional{*rule}, std::move(entry.second)});
  }
  return statuses;
}

StationStatus station_status(const QueryContext& context, const Station& station, const std::vector<Station>& all,
                             const std::vector<Duration>& rolling_lengths) {
  StationStatus status;
  status.station = station;
  status.latest = store::newest_state(context.database, station.key, context.now, false);
  if (status.latest && !usable(status.latest->qc)) {
    status.later_failure =
        std::exchange(status.latest, store::newest_state(context.database, station.key, context.now, true));
  }
  for (const Quantity quantity : quantities_from(Origin::report)) {
    const auto point =
        store::newest_point(context.database, measuring_station(context, station, quantity), quantity, context.now);
    if (point && !is_stale(point->time, context.now)) status.reports[quantity] = *point;
  }
  status.report_flags = newest_report_flags(context, station);
  status.heard = last_heard(context, station);
  status.stale = is_stale(status.heard, context.now);
  status.latest_stale = !status.latest || is_stale(status.latest->time, context.now);
  status.device = device_status(context, station);
  status.rolling = rolling_figures(context, station, rolling_lengths);
  status.models = model_statuses(context, station);
  status.feeds = store::load_feeds(context.database, station.id);
  status.alerts = alert_statuses(context, station);
  status.notes = notes_on(status, all);
  for (std::string& note : provider_notes(context.database, station)) status.notes.push_back(std::move(note));
  return status;
}

}  // namespace buoyd
