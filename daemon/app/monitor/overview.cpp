#include "app/monitor/overview.h"

#include <algorithm>

#include "app/monitor/charts.h"
#include "app/monitor/charts_json.h"
#include "app/monitor/readings.h"
#include "app/monitor/status.h"
#include "app/monitor/status_document.h"
#include "app/windows/plan.h"
#include "app/windows/windows_document.h"
#include "base/strings.h"
#include "store/tallies.h"

namespace buoyd {
namespace {

constexpr Duration trend_span = 3h;
constexpr std::size_t recent_points = 48;

/// Higher is worse.
enum class ProblemRank : std::uint8_t { unwatched, none, feed, warning, stale, critical };

/// Cheap enough to ask of every station.
ProblemRank problem_rank(const QueryContext& context, const Station& station) {
  if (!station.watched) return ProblemRank::unwatched;
  ProblemRank worst = ProblemRank::none;
  for (const AlertStatus& alert : alert_statuses(context, station)) {
    const Severity severity = alert.config ? alert.config->rule.severity : Severity::warning;
    if (alert.state.firing && severity > Severity::info)
      worst = std::max(worst, severity == Severity::critical ? ProblemRank::critical : ProblemRank::warning);
  }
  if (is_stale(last_heard(context, station), context.now)) worst = std::max(worst, ProblemRank::stale);
  const auto failing = [](const store::FeedStatus& feed) { return !feed.error.empty(); };
  return std::ranges::any_of(store::load_feeds(context.database, station.id), failing)
             ? std::max(worst, ProblemRank::feed)
             : worst;
}

Json card_json(const QueryContext& context, const Station& station, ProblemRank rank) {
  Json activities = Json::array();
  for (const ActivityConfig& config :
       station.watched ? activities_of(context.config, station) : std::vector<ActivityConfig>{}) {
    activities.push_back(
        {{"name", config.activity.name}, {"workable", name_of(is_workable_now(context, station, config.activity))}});
  }
  return {{"station", station_status_json(context, station_status(context, station, {}, {}))},
          {"problem", rank > ProblemRank::none},
          {"trend", trend_json(context, station, Quantity::hm0_m)},
          {"activities", std::move(activities)},
          {"recent", series_json(Quantity::j_kw_m, thinned_series(context, station, Quantity::j_kw_m,
                                                                  {context.now - 48h, context.now}, recent_points))}};
}

}  // namespace

Json trend_json(const QueryContext& context, const Station& station, Quantity quantity) {
  const auto mean_before = [&](Time end) {
    return mean(quantity, store::tally_over(context.database, measuring_station(context, station, quantity), quantity,
                                            window_ending(end, trend_span)));
  };
  const auto recent = mean_before(context.now);
  const auto earlier = mean_before(context.now - trend_span);
  if (!recent || !earlier) return nullptr;
  const double noise = std::abs(*earlier) / 20;
  return *recent > *earlier + noise ? "rising" : *recent < *earlier - noise ? "falling" : "steady";
}

Json overview_json(const QueryContext& context, const std::string& search, Page page) {
  const auto stations = known_stations(context);
  std::vector<std::pair<ProblemRank, const Station*>> ranked;
  for (const Station& station : stations) {
    if (contains(lower(station.id + "\n" + station.name()), lower(search)))
      ranked.emplace_back(problem_rank(context, station), &station);
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.first; });
  Json cards = Json::array();
  for (const auto& [rank, station] : page.of(ranked)) cards.push_back(card_json(context, *station, rank));
  return {
      {"now", format_time(context.now)},
      {"total", ranked.size()},
      {"problems", std::ranges::count_if(ranked, [](const auto& entry) { return entry.first > ProblemRank::none; })},
      {"cards", std::move(cards)}};
}

Json health_json(const QueryContext& context, Page page) {
  std::vector<store::FeedStatus> feeds;
  for (const StationConfig& station : context.config.stations)
    std::ranges::move(store::load_feeds(context.database, station.id.text()), std::back_inserter(feeds));
  std::ranges::stable_partition(feeds, [](const store::FeedStatus& feed) { return !feed.error.empty(); });
  Json rows = Json::array();
  for (const store::FeedStatus& feed : page.of(feeds))
    rows.push_back({{"station", feed.station}, {"feed", feed_json(feed)}});
  return {{"now", format_time(context.now)},
          {"total", feeds.size()},
          {"feeds", std::move(rows)},
          {"sinks", sinks_json(context)}};
}

Json about_json(const QueryContext& context) {
  Json listed = Json::array();
  for (const QuantityInfo& entry : quantities()) {
    listed.push_back({{"name", entry.name},
                      {"label", entry.label},
                      {"unit", entry.unit},
                      {"decimals", entry.decimals},
                      {"description", entry.description}});
  }
  Json stations = Json::array();
  for (const Station& station : known_stations(context)) {
    stations.push_back(
        {{"id", station.id}, {"name", station.name()}, {"timezone", context.config.zone_of(station.config).name()}});
  }
  return {{"version", BUOYD_VERSION},
          {"now", format_time(context.now)},
          {"simulated", is_simulated(context.database)},
          {"timezone", context.config.zone.name()},
          {"quantities", listed},
          {"stations", stations}};
}

}  // namespace buoyd
