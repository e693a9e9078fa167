#include "app/windows/plan.h"

#include "app/common/observations.h"
#include "app/forecast/forecasts.h"
#include "app/forecast/models.h"
#include "app/windows/wording.h"
#include "store/changes.h"
#include "store/schema.h"
#include "store/series.h"
#include "store/windows.h"

namespace buoyd {

namespace {

std::string unblocked_property(const Station& station) {
  return "unblocked " + station.id;
}

std::optional<Time> unblocked_at(const QueryContext& context, const Station& station) {
  return parse_time(store::property(context.database, unblocked_property(station)));
}

/// The last day's, and back to each quantity's last good record, since a block lasts until one lifts it.
Observations observations_for(const QueryContext& context, const Station& station, const Activity& activity) {
  const Condition limits = activity.limits();
  Observations observations;
  const auto needs_older = [&](const Comparison& limit) {
    const auto source = measuring_station(context, station, limit.term.quantity);
    for (const auto quantity : {std::optional{limit.term.quantity}, reported_counterpart(limit.term.quantity)}) {
      if (!quantity || is_tide(*quantity)) continue;
      if (!std::ranges::all_of(observations.of(*quantity), &Point::suspect)) return false;
      if (store::newest_point(context.database, source, *quantity, context.now)) return true;
    }
    return false;
  };
  for (const Time from : {context.now - 24h, context.now - 30 * 24h, earliest_time + stale_after}) {
    observations = load_observations(context, station, limits, {from, context.now});
    if (std::ranges::none_of(limits, needs_older)) break;
  }
  return observations;
}

ChosenForecasts forecasts_for(const QueryContext& context, const Station& station, const Activity& activity) {
  return choose_forecasts(activity, models_for(context, station, activity), context.now,
                          [&](const std::string& model, Quantity quantity) {
                            return corrected_forecast_of(context, station, model, quantity);
                          });
}

}  // namespace

std::vector<ActivityConfig> activities_of(const Config& config, const Station& station) {
  std::vector<ActivityConfig> activities;
  std::ranges::copy_if(config.activities, std::back_inserter(activities),
                       [&](const ActivityConfig& each) { return each.routing.stations.includes(station.id); });
  return activities;
}

WorkSite work_site_of(const QueryContext& context, const Station& station) {
  return {station.position(), [zone = context.config.zone_of(station.config)](Time time) { return zone.offset(time); }};
}

std::vector<std::string> models_for(const QueryContext& context, const Station& station, const Activity& activity) {
  return activity.model.empty() ? models_of(context, station) : std::vector{activity.model};
}

Series tide_for(const QueryContext& context, const Station& station, const Activity& activity, Period period) {
  const auto is_on_tide = [](const Comparison& limit) { return is_tide(limit.term.quantity); };
  if (std::ranges::none_of(activity.limits(), is_on_tide)) return {};
  return store::load_series(context.database, station.key, Quantity::predicted_level_m, period);
}

StationPlan plan_of(const QueryContext& context, const Station& station, const Activity& activity,
                    std::vector<Window> announced, PlanFor purpose) {
  ChosenForecasts chosen = forecasts_for(context, station, activity);
  Plan plan = plan_job({activity, context.now, work_site_of(context, station), chosen,
                        tide_for(context, station, activity, {context.now - 6h, context.now + Days{17}}),
                        observations_for(context, station, activity), std::move(announced),
                        store::has_had_chances(context.database, station.key, activity.name),
                        unblocked_at(context, station), purpose == PlanFor::listing});
  return {std::move(plan), std::move(chosen)};
}

Truth is_workable_now(const QueryContext& context, const Station& station, const Activity& activity) {
  const Observations observations = load_observations(context, station, activity.limits(), {context.now, context.now});
  return plan_job({activity, context.now, work_site_of(context, station), {{}, "not asked for"}, {}, observations})
      .workable_now();
}

std::optional<Reading> read_contradiction(const QueryContext& context, const Station& station,
                                          const std::string& model) {
  std::optional<Reading> reading = Reading{1};
  for (const ActivityConfig& config : activities_of(context.config, station)) {
    const Activity& activity = config.activity;
    const Observations observations = observations_for(context, station, activity);
    const auto unblocked = unblocked_at(context, station);
    if (!check_buoy(activity, observations, {}, {}, unblocked, context.now).block) continue;
    ChosenForecasts chosen = forecasts_for(context, station, activity);
    if (!chosen.problem.empty()) reading.reset();
    std::erase_if(chosen.forecasts, [&](const CorrectedForecast& forecast) { return forecast.model() != model; });
    if (const auto found =
            check_buoy(activity, observations, chosen.forecasts, {}, unblocked, context.now).contradiction)
      return Reading{found->measured.value / std::max(found->forecast, 0.01), false, false,
                     describe_cause(found->likely_cause)};
  }
  return reading;
}

void unblock(const QueryContext& context, const Station& station) {
  store::Transaction transaction(context.database);
  store::set_property(context.database, unblocked_property(station), format_time(context.now));
  store::note_change(context.database, store::ChangeKind::record, station.id);
  transaction.commit();
}

}  // namespace buoyd
