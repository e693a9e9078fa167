#include "app/windows/job_form.h"

#include <array>

#include <fmt/format.h>

#include "app/forecast/models.h"
#include "app/windows/job_question.h"
#include "app/windows/plan.h"
#include "store/series.h"

namespace buoyd {
namespace {

/// As far as wave models reach.
constexpr Days offered_days{16};
constexpr std::array offered_quantities{Quantity::hm0_m, Quantity::wind_m_s, Quantity::gust_m_s,   Quantity::tp_s,
                                        Quantity::te_s,  Quantity::tz_s,     Quantity::current_m_s};

/// The first model whose newest cycle has the quantity, or empty.
std::string model_forecasting(const QueryContext& context, const Station& station, Quantity quantity) {
  for (const std::string& model : models_of(context, station)) {
    const auto run = store::newest_run(context.database, {station.key, model}, context.now);
    if (run && !store::load_run_values(context.database, *run, quantity).empty()) return model;
  }
  return "";
}

Json offered_quantity_json(Quantity quantity, const std::string& model) {
  const std::string_view own = info(quantity).unit;
  const Json units = own == "m"     ? Json::array({"m", "ft"})
                     : own == "m/s" ? Json::array({"kn", "m/s", "km/h", "mph"})
                                    : Json::array({own});
  return {{"name", name_of(quantity)},
          {"label", is_tide(quantity) ? "Tide" : info(quantity).label},
          {"units", units},
          {"model", text_or_null(model)}};
}

/// JSON's escapes are all TOML's too.
std::string toml_string(const std::string& text) {
  return dump(Json(text));
}

std::string step_config_text(const ActivityStep& step) {
  std::string text =
      fmt::format("when = {}\nduration = \"{}\"\n", toml_string(to_text(step.when)), format_duration(step.duration));
  if (step.contingency > 0s) text += fmt::format("contingency = \"{}\"\n", format_duration(step.contingency));
  return step.daylight ? text + "daylight = true\n" : text;
}

}  // namespace

Json job_form_json(const QueryContext& context, const Station& station) {
  Json activities = Json::array();
  for (const ActivityConfig& each : activities_of(context.config, station)) activities.push_back(each.activity.name);

  Json days = Json::array();
  const Time today = local_date(context.config.zone_of(station.config), context.now);
  for (Time date = today; date < today + offered_days; date += 24h)
    days.push_back({{"date", format_date(date)}, {"label", describe_date(date)}});

  Json offered = Json::array();
  for (const Quantity quantity : offered_quantities) {
    const std::string model = model_forecasting(context, station, quantity);
    if (!model.empty() || quantity == Quantity::hm0_m) offered.push_back(offered_quantity_json(quantity, model));
  }
  const Period tomorrow{context.now, context.now + 24h};
  if (!store::load_series(context.database, station.key, Quantity::predicted_level_m, tomorrow).empty())
    offered.push_back(offered_quantity_json(Quantity::water_level_m, ""));

  return {{"activities", std::move(activities)},
          {"days", std::move(days)},
          {"quantities", std::move(offered)},
          {"alpha", Alpha{}.at(0h)},
          {"most_steps", job_bounds::steps}};
}

std::string job_config_text(const Station& station, const Activity& activity) {
  std::string text = station.watched ? "" : fmt::format("[[station]]\nid = {}\n\n", toml_string(station.id));
  text += fmt::format("[[activity]]\nname = {}\nstations = [{}]\nalpha = {}\n", toml_string(activity.name),
                      toml_string(station.id), activity.alpha.at(0h));
  if (activity.steps.front().name.empty()) return text + step_config_text(activity.steps.front());
  for (const ActivityStep& step : activity.steps)
    text += fmt::format("\n[[activity.step]]\nname = {}\n{}", toml_string(step.name), step_config_text(step));
  return text;
}

}  // namespace buoyd
