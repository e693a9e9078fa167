#include "app/windows/plan.h"

#include <algorithm>

#include <fmt/format.h>

#include "app/common/observations.h"
#include "app/forecast/forecasts.h"
#include "app/forecast/models.h"
#include "base/strings.h"
#include "store/series.h"
#include "store/windows.h"

namespace buoyd {
namespace {

/// The tide is forecast by its predictions, which have no record of errors.
std::optional<CorrectedForecast> tide_outlook(const QueryContext& context, const Station& station, Quantity quantity) {
  if (quantity != Quantity::water_level_m && quantity != Quantity::predicted_level_m) return std::nullopt;
  CorrectedForecast outlook{quantity, "tide", context.now, context.now, {}, {}, std::make_shared<ErrorHistory>(), true};
  for (const Point& point : store::load_series(context.database, station.key, Quantity::predicted_level_m,
                                               {context.now - 1h, context.now + Days{16}})) {
    if (point.time == nearest_hour(point.time))
      outlook.points.push_back({point.time, point.value, point.value, false, {}, {}});
  }
  return outlook.points.empty() ? std::nullopt : std::optional{outlook};
}

/// Throws an Error that says why there is none.
CorrectedForecast outlook_for(const QueryContext& context, const Station& station,
                              const std::vector<std::string>& models, Quantity quantity) {
  if (auto tide = tide_outlook(context, station, quantity)) return std::move(*tide);
  if (models.empty()) throw NotFound("Cannot evaluate: the station has no model.");
  for (const std::string& model : models) {
    auto outlook = corrected_forecast_of(context, station, model, quantity);
    if (!outlook) continue;
    if (!is_stale_cycle(outlook->cycle, context.now)) return std::move(*outlook);
    throw NotFound(fmt::format("The forecast is stale: the last cycle of {} is {} old.", model,
                               describe_duration(context.now - outlook->cycle)));
  }
  const auto has_run = [&](const std::string& model) {
    return store::newest_run(context.database, {station.key, model}, context.now).has_value();
  };
  if (std::ranges::none_of(models, has_run))
    throw NotFound(fmt::format("Cannot evaluate: there is no forecast from {} yet.", join(models, " or ")));
  throw NotFound(fmt::format("Cannot evaluate: {} is not forecast by {}.", info(quantity).name, join(models, " or ")));
}

std::vector<CorrectedForecast> outlooks_for(const QueryContext& context, const Station& station,
                                            const Activity& activity) {
  const auto models = activity.model.empty() ? models_of(context, station) : std::vector{activity.model};
  std::vector<CorrectedForecast> outlooks;
  for (const Comparison& limit : activity.when) {
    const Quantity quantity = limit.term.quantity;
    if (std::ranges::find(outlooks, quantity, &CorrectedForecast::quantity) == outlooks.end())
      outlooks.push_back(outlook_for(context, station, models, quantity));
  }
  // The first speaks for them all in messages, so it should be a wave model's.
  std::ranges::stable_partition(outlooks, [](const CorrectedForecast& outlook) { return !outlook.exact; });
  return outlooks;
}

JobForecast::Allowed allowed_times(const QueryContext& context, const Station& station, const Activity& activity) {
  if (!activity.daylight && !activity.hours) return nullptr;
  if (activity.daylight && !station.position())
    throw NotFound("Cannot evaluate: daylight needs the station's latitude and longitude.");
  return [hours = activity.hours, zone = context.config.zone_of(station.config),
          place = activity.daylight ? station.position() : std::nullopt](Time time) {
    return (!hours || hours->contain(time + zone.offset(time))) && (!place || is_daylight(*place, time));
  };
}

std::string why_unknown(const Activity& activity, const Reader& read, const QueryContext& context,
                        const Station& station) {
  for (const Comparison& limit : activity.when) {
    const Quantity quantity = limit.term.quantity;
    const auto reading = read(limit.term);
    if (reading && reading->suspect) return fmt::format("the buoy's {} is suspect", info(quantity).label);
    if (reading) continue;
    const auto last =
        store::newest_point(context.database, measuring_station(context, station, quantity), quantity, context.now);
    return last ? fmt::format("the buoy has given no usable {} for {}", info(quantity).label,
                              describe_duration(context.now - last->time))
                : fmt::format("the buoy has given no {}", info(quantity).name);
  }
  return "";
}

Present present_of(const QueryContext& context, const Station& station, const Activity& activity) {
  const Observations observations = load_observations(context, station, activity.when, {context.now, context.now});
  const Reader read = observations.at(context.now);
  Present present;
  present.workable = workable(activity.when, read);
  present.why = present.workable == Truth::unknown ? why_unknown(activity, read, context, station)
                                                   : describe_readings(activity.when, read);
  for (const Comparison& limit : activity.when) {
    const auto reading = read(limit.term);
    const auto instants = observations.instants({limit}, {context.now - stale_after, context.now});
    if (!reading || instants.empty()) continue;
    present.measured = std::min(present.measured.value_or(latest_time), instants.back());
    if (!limit.holds(reading->value)) present.broken = std::max(present.broken, {instants.back()});
    if (!present.binding || usage_of(limit, reading->value) > usage_of(present.binding->limit, present.binding->value))
      present.binding = Binding{limit, reading->value};
  }
  return present;
}

}  // namespace

Plan present_plan(const QueryContext& context, const Station& station, const Activity& activity) {
  Plan plan;
  plan.present = present_of(context, station, activity);
  if (activity.daylight && !station.position()) {
    plan.present = {
        Truth::unknown, "daylight needs the station's latitude and longitude", {}, plan.present.measured, {}};
    return plan;
  }
  const auto allowed = allowed_times(context, station, activity);
  plan.off_hours = allowed && !allowed(context.now);
  return plan;
}

Plan plan_of(const QueryContext& context, const Station& station, const Activity& activity) {
  Plan plan = present_plan(context, station, activity);
  try {
    const auto allowed = allowed_times(context, station, activity);
    // Whatever the forecast says, no window starts while a measurement that breaks a limit is still fresh.
    const Time not_before =
        plan.present.broken ? std::max(context.now, nearest_hour(*plan.present.broken) + 2h) : context.now;
    plan.job_forecast.emplace(outlooks_for(context, station, activity), allowed, not_before);
  } catch (const NotFound& lack) {
    plan.why_no_forecast = lack.what();
  }
  return plan;
}

std::vector<ActivityConfig> activities_of(const Config& config, const Station& station) {
  std::vector<ActivityConfig> activities;
  std::ranges::copy_if(config.activities, std::back_inserter(activities),
                       [&](const ActivityConfig& each) { return each.routing.stations.includes(station.id); });
  return activities;
}

ChanceScore score_of(const QueryContext& context, const Station& station, const Activity& activity) {
  const Period year{context.now - Days{366}, context.now};
  const auto promises = store::load_announced_chances(context.database, station.key, activity, year);
  if (promises.empty()) return {};
  return score_chances(promises,
                       observed_slots(activity.when, load_observations(context, station, activity.when, year), year));
}

std::string first_breach(const QueryContext& context, const Station& station, const Activity& activity, Period period) {
  if (period.from > context.now) return "";
  const Observations observations = load_observations(context, station, activity.when, period);
  for (const Comparison& limit : activity.when) {
    for (const Time time : observations.instants({limit}, context.up_to_now(period))) {
      if (evaluate({limit}, observations.at(time)) != Truth::no) continue;
      return fmt::format("{} at {}, against {}", describe_readings({limit}, observations.at(time)),
                         context.config.zone_of(station.config).describe(time), limit.text());
    }
  }
  return "";
}

}  // namespace buoyd
