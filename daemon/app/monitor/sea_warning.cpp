#include "app/monitor/sea_warning.h"

#include <algorithm>
#include <array>

#include "app/monitor/readings.h"
#include "app/monitor/status.h"
#include "data/power_mean.h"
#include "store/records.h"
#include "store/series.h"

namespace buoyd {
namespace {

constexpr std::string_view storm_rule = "storm";
/// A report less than this after a spectrum is of the same sample.
constexpr Duration least_lead_of_report = 30min;

std::optional<LatestValue> latest_height(const QueryContext& context, const Station& station) {
  const auto computed = latest_value(context, station, Quantity::hm0_m);
  const auto reported = latest_value(context, station, Quantity::reported_hs_m);
  if (!computed || !reported) return computed ? computed : reported;
  // The spectra may stop while the sea goes on rising.
  const Duration lead = reported->point.time - computed->point.time;
  const bool has_risen = lead >= least_lead_of_report && reported->point.value > computed->point.value;
  return has_risen || (lead > 0s && is_stale(computed->point.time, context.now)) ? reported : computed;
}

void add_alerts(SeaWarning& warning, const QueryContext& context, const Station& station) {
  for (const AlertStatus& alert : alert_statuses(context, station)) {
    if (!alert.state.firing) continue;
    warning.firing.push_back(alert.rule);
    const Severity severity = alert.config ? alert.config->rule.severity : Severity::warning;
    if (severity == Severity::info || alert.rule == storm_rule || (alert.rule == "stale" && warning.stale)) continue;
    warning.add(severity == Severity::critical ? SeaWarning::Level::alarm : SeaWarning::Level::warning, alert.rule);
  }
}

}  // namespace

double storm_height_m(const QueryContext& context, const Station& station) {
  for (const AlertConfig& alert : context.config.alerts) {
    if (alert.rule.name != storm_rule || !alert.routing.stations.includes(station.id)) continue;
    for (const Comparison& limit : alert.rule.when) {
      if (limit.term.kind == Term::Kind::value && limit.term.quantity == Quantity::hm0_m && !limit.is_upper_limit() &&
          !limit.reference)
        return limit.limit;
    }
  }
  return station.config.settings.quality.storm_hm0_m;
}

std::optional<LatestValue> latest_value(const QueryContext& context, const Station& station, Quantity quantity) {
  const auto source = measuring_station(context, station, quantity);
  const auto point = store::newest_point(context.database, source, quantity, context.now);
  if (!point) return std::nullopt;
  if (quantity == Quantity::measured_kw) {
    const Series minutes =
        store::load_series(context.database, source, quantity, {point->time - power_lookback, point->time});
    return LatestValue{quantity, settled_power(minutes, point->time).value_or(*point)};
  }
  const auto state = info(quantity).origin == Origin::sea_state
                         ? store::newest_state(context.database, source, point->time, true)
                         : std::nullopt;
  return LatestValue{quantity, *point, state && state->estimated.contains(quantity)};
}

void SeaWarning::add(Level problem_level, std::string problem) {
  problems.insert(problem_level > level ? problems.begin() : problems.end(), std::move(problem));
  level = std::max(level, problem_level);
}

std::string_view name_of(SeaWarning::Level level) {
  constexpr std::array names{"normal", "no_waves", "warning", "stale", "alarm"};
  return names.at(static_cast<std::size_t>(level));
}

SeaWarning sea_warning(const QueryContext& context, const Station& station) {
  using Level = SeaWarning::Level;
  SeaWarning warning;
  const auto heard = last_heard(context, station);
  warning.stale = is_stale(heard, context.now);
  warning.height = latest_height(context, station);
  warning.storm_hm0_m = storm_height_m(context, station);
  if (warning.stale)
    warning.add(Level::stale, heard ? "NO DATA for " + describe_duration(context.now - *heard) : "NO DATA yet");
  add_alerts(warning, context, station);

  // A buoy that falls silent in a storm leaves the storm standing.
  warning.storm = std::ranges::count(warning.firing, storm_rule) > 0 ||
                  (warning.height && warning.height->point.value > warning.storm_hm0_m);
  if (warning.storm) {
    warning.problems.emplace(warning.problems.begin(), warning.stale ? "STORM when last heard" : "STORM");
    warning.level = Level::alarm;
  }
  if (warning.stale) return warning;

  const auto newest = store::newest_state(context.database, station.key, context.now, false);
  if (newest && !usable(newest->qc) && !is_stale(newest->time, context.now)) {
    warning.add(Level::warning, "record failed");
  } else if (warning.height && warning.height->point.suspect) {
    warning.add(Level::warning, "suspect record");
  }
  const auto failing = [](const store::FeedStatus& feed) { return !feed.error.empty(); };
  if (std::ranges::any_of(store::load_feeds(context.database, station.id), failing))
    warning.add(Level::warning, "feed failing");
  if (!warning.height) warning.add(Level::no_waves, "no wave data");
  return warning;
}

}  // namespace buoyd
