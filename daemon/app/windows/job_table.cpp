#include "app/windows/job_table.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "app/windows/wording.h"
#include "store/series.h"

namespace buoyd {
namespace {

double in_written_unit(const Comparison& limit, double value) {
  return limit.unit != nullptr ? value / limit.unit->factor : value;
}

/// On a straight line between predictions, as the planner takes it.
std::optional<double> tide_level_at(const Series& tide, Time time) {
  const Point* before = newest_at(tide, time, 1h);
  if (before == nullptr) return std::nullopt;
  if (before->time == time) return before->value;
  const auto after = slice(tide, {time, before->time + 1h});
  if (after.empty()) return std::nullopt;
  return std::lerp(before->value, after.front().value,
                   in_hours(time - before->time) / in_hours(after.front().time - before->time));
}

class JobTable {
 public:
  JobTable(const QueryContext& context, const Station& station, const Activity& activity, const RatedPlan& rated)
      : activity_(activity),
        limits_(activity.limits()),
        rated_(rated),
        zone_(context.config.zone_of(station.config)),
        position_(station.position()),
        tide_(store::load_series(context.database, station.key, Quantity::predicted_level_m,
                                 {context.now - 1h, rated.plan.forecast_end + 1h})) {}

  [[nodiscard]] Json json() const {
    std::map<Time, std::vector<const RatedStart*>> by_date;
    Time job_end = earliest_time;
    for (const RatedStart& start : rated_.starts) {
      if (start.asked) job_end = start.time + activity_.duration();
      if (start.asked || (start.time < job_end && start.time == floor_hour(start.time)))
        by_date[local_date(zone_, start.time)].push_back(&start);
    }
    Json days = Json::array();
    for (const auto& [date, starts] : by_date) days.push_back(day_json(date, starts));
    return days;
  }

 private:
  [[nodiscard]] std::string zone_name_at(Time time) const {
    const std::string described = zone_.describe(time);
    return described.substr(described.rfind(' ') + 1);
  }

  [[nodiscard]] double alpha_at(const Comparison& limit, Time time) const {
    if (!takes_alpha(limit)) return 1;
    const CorrectedForecast& forecast = forecast_of(rated_.plan.chosen.forecasts, limit.term.quantity);
    return activity_.alpha.at(floor_hour(time) - forecast.raw().cycle);
  }

  [[nodiscard]] std::optional<double> value_at(const Comparison& limit, Time time) const {
    if (is_tide(limit.term.quantity)) return tide_level_at(tide_, time);
    if (rated_.plan.buoy.contradiction) return std::nullopt;
    const CorrectedForecast& forecast = forecast_of(rated_.plan.chosen.forecasts, limit.term.quantity);
    // The last value before a hole stands for no time at all.
    if (!forecast.value_against(limit, floor_hour(time) + 1h)) return std::nullopt;
    return forecast.value_against(limit, floor_hour(time));
  }

  [[nodiscard]] Json cell_json(const Comparison& limit, Time time) const {
    const auto value = value_at(limit, time);
    if (!value) return {{"text", ""}, {"state", "missing"}};
    Comparison with_alpha = limit;
    with_alpha.limit *= alpha_at(limit, time);
    const bool converted = limit.unit != nullptr && limit.unit->factor != 1;
    const int decimals = converted ? 1 : info(limit.term.quantity).decimals;
    return {{"text", fmt::format("{:.{}f}", in_written_unit(limit, *value), decimals)},
            {"state", with_alpha.holds(*value) ? "inside"
                      : limit.holds(*value)    ? "margin"
                                               : "outside"}};
  }

  /// `1.2`, or where alpha changes in the day, `1.2, from 06:00 1.05`.
  [[nodiscard]] Json with_alpha_json(const Comparison& limit, const std::vector<const RatedStart*>& starts) const {
    if (!takes_alpha(limit)) return nullptr;
    std::string text;
    std::optional<double> shown;
    for (const RatedStart* start : starts) {
      const double alpha = alpha_at(limit, start->time);
      if (shown == alpha) continue;
      if (shown) text += fmt::format(", from {} ", clock_at(start->time));
      text += fmt::format("{:.4g}", in_written_unit(limit, limit.limit * alpha));
      shown = alpha;
    }
    return text;
  }

  [[nodiscard]] Json column_json(const Comparison& limit, const std::vector<const RatedStart*>& starts) const {
    std::vector<std::string> steps;
    for (const ActivityStep& step : activity_.steps) {
      if (std::ranges::count(step.when, limit) > 0) steps.push_back(step.name);
    }
    if (steps.size() == activity_.steps.size()) steps.clear();
    return {{"label", short_label_of(limit)},
            {"limit", describe_bound(limit)},
            {"with_alpha", with_alpha_json(limit, starts)},
            {"steps", steps}};
  }

  [[nodiscard]] std::string clock_at(Time time) const {
    const CalendarTime local = to_calendar(time + zone_.offset(time));
    return fmt::format("{:02}:{:02}", local.hour, local.minute);
  }

  [[nodiscard]] static Json verdict_json(const RatedStart& start) {
    if (!start.asked) return nullptr;
    return {{"workable", !start.obstacle},
            {"chance", number(start.chance)},
            {"chance_text", start.chance ? Json(describe_chance(*start.chance)) : Json()},
            {"rating", name_of(start.rating)},
            {"cause", text_or_null(start.cause)},
            {"reason", text_or_null(start.reason)}};
  }

  [[nodiscard]] Json day_json(Time date, const std::vector<const RatedStart*>& starts) const {
    Json columns = Json::array();
    for (const Comparison& limit : limits_) columns.push_back(column_json(limit, starts));
    const std::string first_zone = zone_name_at(starts.front()->time);
    Json rows = Json::array();
    for (const RatedStart* start : starts) {
      const Time time = start->time;
      Json cells = Json::array();
      for (const Comparison& limit : limits_) cells.push_back(cell_json(limit, time));
      const std::string zone = zone_name_at(time);
      rows.push_back({{"time", format_time(time)},
                      {"clock", zone == first_zone ? clock_at(time) : clock_at(time) + " " + zone},
                      {"start", verdict_json(*start)},
                      {"cells", std::move(cells)},
                      {"daylight", position_ ? Json(is_daylight(*position_, time)) : Json()},
                      {"tide_m", number(tide_level_at(tide_, time))}});
    }
    return {{"title", fmt::format("{} ({})", describe_date(date), first_zone)},
            {"columns", std::move(columns)},
            {"rows", std::move(rows)}};
  }

  const Activity& activity_;
  Condition limits_;
  const RatedPlan& rated_;
  const Zone& zone_;
  std::optional<Position> position_;
  Series tide_;
};

}  // namespace

Json job_table_json(const QueryContext& context, const Station& station, const Activity& activity,
                    const RatedPlan& rated) {
  return JobTable(context, station, activity, rated).json();
}

}  // namespace buoyd
