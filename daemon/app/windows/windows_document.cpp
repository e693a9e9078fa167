#include "app/windows/windows_document.h"

#include <algorithm>

#include <fmt/format.h>

#include "app/windows/wording.h"
#include "base/strings.h"
#include "store/windows.h"

namespace buoyd {
namespace {

Json binding_json(const Binding& binding) {
  return {{"quantity", name_of(binding.limit.term.quantity)},
          {"limit", binding.limit.text()},
          {"value", number(binding.value)}};
}

Json limits_json(const Activity& activity) {
  const Condition allowed = with_allowance(activity.when, activity.alpha);
  Json limits = Json::array();
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    const Comparison& limit = activity.when[i];
    const bool sector = limit.op == Comparison::Operator::in_sector;
    limits.push_back({{"quantity", name_of(limit.term.quantity)},
                      {"text", limit.text()},
                      {"value", sector ? Json() : number(limit.limit)},
                      {"forecast_value", sector ? Json() : number(allowed[i].limit)}});
  }
  return limits;
}

Json window_json(const Plan& plan, const Activity& activity, const Spell& spell, const std::vector<Window>& announced,
                 const Zone& zone) {
  const auto standing = std::ranges::find_if(
      announced, [&](const Window& window) { return !window.cancelled && window.spell.overlap(spell) > 0s; });
  const auto bindings = plan.job_forecast->bindings(activity.when, spell);
  return {{"id", standing == announced.end() ? Json() : Json(standing->id)},
          {"start", format_time(spell.start)},
          {"end", format_time(spell.end)},
          {"local", zone.describe(spell.start, spell.end)},
          {"hours", number(in_hours(spell.length()))},
          {"chance", number(plan.job_forecast->chance(activity.when, spell))},
          {"announced", standing != announced.end()},
          {"buoy_silent", plan.present.workable == Truth::unknown},
          {"ends_with_forecast", spell.end >= plan.job_forecast->end()},
          {"binding", binding_json(bindings.front())},
          {"binding_text", describe_binding(bindings.front())}};
}

/// When the sea should next break a limit, if it is workable now. Without alpha, since this is no plan but a guess.
std::optional<Time> expected_end(const QueryContext& context, const Plan& plan, const Activity& activity) {
  if (plan.workable_now() != Truth::yes || !plan.job_forecast) return std::nullopt;
  const auto spells = plan.job_forecast->spells(activity.when);
  return !spells.empty() && spells.front().start <= context.now ? std::optional{spells.front().end} : std::nullopt;
}

std::string describe_present(const Plan& plan, std::optional<Time> until, const Zone& zone) {
  const Present& present = plan.present;
  if (plan.off_hours) return "Not workable now: it is outside the activity's hours.";
  if (present.workable == Truth::unknown) return fmt::format("Unknown now: {}.", present.why);
  if (present.workable == Truth::no)
    return fmt::format("Not workable now: {}; it needs {}.", present.why, present.binding->limit.text());
  const std::string lasting =
      until ? "With no allowance for its error, the forecast has it last until " + zone.describe(*until) + "."
      : plan.job_forecast ? "The forecast does not expect it to last."
                          : "";
  return std::string(trim(fmt::format("Workable now: {}; the nearest limit is {}. {}", present.why,
                                      present.binding->limit.text(), lasting)));
}

Json score_json(const ChanceScore& score) {
  if (score.windows == 0) return nullptr;
  Json bins = Json::array();
  for (const ReliabilityBin& bin : score.reliability) {
    const auto count = static_cast<double>(bin.windows);
    bins.push_back({{"from", bin.from},
                    {"to", bin.to},
                    {"windows", bin.windows},
                    {"mean_chance", number(bin.chances / count)},
                    {"held_share", number(static_cast<double>(bin.held) / count)}});
  }
  return {{"windows", score.windows},
          {"held", score.held},
          {"brier", number(score.brier)},
          {"brier_yes_no", number(score.brier_yes_no)},
          {"brier_climatology", number(score.brier_climatology)},
          {"reliability", bins}};
}

/// An announced window can stand on less than it took to open it, and must not vanish from the list meanwhile.
std::vector<Spell> windows_ahead(const QueryContext& context, const JobForecast& job_forecast, const Activity& activity,
                                 const std::vector<Window>& announced) {
  auto spells = job_forecast.spells(with_allowance(activity.when, activity.alpha));
  std::erase_if(spells, [&](const Spell& spell) { return spell.length() < activity.duration; });

  for (const Window& window : announced) {
    const Spell rest{std::max(window.spell.start, context.now), window.spell.end};
    const auto overlaps = [&](const Spell& spell) { return spell.overlap(rest) > 0s; };
    if (!window.cancelled && std::ranges::none_of(spells, overlaps) &&
        is_upheld(activity, window, job_forecast, context.now))
      spells.push_back(rest);
  }
  std::ranges::sort(spells, {}, &Spell::start);
  return spells;
}

Json activity_json(const QueryContext& context, const Station& station, const Activity& activity) {
  const Zone& zone = context.config.zone_of(station.config);
  const Plan plan = plan_of(context, station, activity);
  const auto until = expected_end(context, plan, activity);
  Json json{{"name", activity.name},
            {"when", to_text(activity.when)},
            {"duration_h", in_hours(activity.duration)},
            {"alpha", activity.alpha},
            {"limits", limits_json(activity)},
            {"now",
             {{"workable", name_of(plan.workable_now())},
              {"summary", describe_present(plan, until, zone)},
              {"until", time_or_null(until)},
              {"measured", time_or_null(plan.present.measured)},
              {"binding", plan.present.binding ? binding_json(*plan.present.binding) : Json()}}},
            {"forecast", nullptr},
            {"problem", text_or_null(plan.why_no_forecast)},
            {"windows", Json::array()},
            {"score", score_json(score_of(context, station, activity))}};
  if (!plan.job_forecast) return json;
  const CorrectedForecast& lead = plan.job_forecast->outlooks().front();
  json["forecast"] = {{"model", lead.model},
                      {"cycle", format_time(lead.cycle)},
                      {"end", format_time(plan.job_forecast->end())},
                      {"corrected", is_corrected(*plan.job_forecast)},
                      {"summary", describe_source(*plan.job_forecast)}};
  // A one-off question may borrow an activity's name and change its terms.
  const auto is_this = [&](const ActivityConfig& watched) {
    return to_text(watched.activity.when) == to_text(activity.when) && watched.activity.alpha == activity.alpha &&
           watched.activity.duration == activity.duration;
  };
  const auto announced = std::ranges::any_of(context.config.activities, is_this)
                             ? store::load_windows(context.database, station.key, activity.name, context.now)
                             : std::vector<Window>{};
  for (const Spell& spell : windows_ahead(context, *plan.job_forecast, activity, announced)) {
    json["windows"].push_back(window_json(plan, activity, spell, announced, zone));
  }
  return json;
}

void describe_activity(const Json& activity, Document& document) {
  const std::string name = activity["name"];
  document.summary.push_back(fmt::format("{} ({}, for {:g} h)", name, activity["when"].get<std::string>(),
                                         activity["duration_h"].get<double>()));
  document.summary.push_back("  " + activity["now"]["summary"].get<std::string>());
  const std::size_t count = activity["windows"].size();
  document.summary.push_back(
      activity["forecast"].is_null()
          ? "  " + activity["problem"].get<std::string>()
          : fmt::format("  {} window{} ahead, by {}, with alpha {:g}.", count, count == 1 ? "" : "s",
                        activity["forecast"]["summary"].get<std::string>(), activity["alpha"].get<double>()));
  bool any_without_chance = false;
  for (Json row : activity["windows"]) {
    row["activity"] = name;
    row["percent"] = row["chance"].is_null() ? Json() : Json(100 * row["chance"].get<double>());
    row["remark"] = text_or_null(row["buoy_silent"]          ? "unconfirmed by the buoy"
                                 : row["ends_with_forecast"] ? "the forecast ends here"
                                                             : "");
    any_without_chance |= row["chance"].is_null();
    document.tables[0].rows.push_back(std::move(row));
  }
  if (any_without_chance)
    document.summary.emplace_back(
        "  No chance can be given yet where none is shown: that takes 60 past cycles verified by the buoy.");
  const Json& score = activity["score"];
  if (score.is_null()) return;
  document.summary.push_back(fmt::format(
      "  Of {} chances announced, {} held. Brier score {:.3f}, against {:.3f} for yes/no and {:.3f} for climatology.",
      score["windows"].get<int>(), score["held"].get<int>(), score["brier"].get<double>(),
      score["brier_yes_no"].get<double>(), score["brier_climatology"].get<double>()));
  for (Json row : score["reliability"]) document.tables[1].rows.emplace_back(std::move(row))["activity"] = name;
}

}  // namespace

std::string_view name_of(Truth truth) {
  return truth == Truth::yes ? "yes" : truth == Truth::no ? "no" : "unknown";
}

Document windows_document(const QueryContext& context, const Station& station,
                          const std::vector<Activity>& activities) {
  Document document;
  document.json = {{"station", station.id},
                   {"name", station.name()},
                   {"now", format_time(context.now)},
                   {"timezone", context.config.zone_of(station.config).name()},
                   {"activities", Json::array()}};
  document.summary = {marked_if_simulated(
      context,
      fmt::format("{}, as of {}.", station.name(), context.config.zone_of(station.config).describe(context.now)))};
  document.tables = {{"windows",
                      "Windows ahead",
                      {{"activity", "Activity"},
                       {"start", ""},
                       {"end", ""},
                       {"local", "When"},
                       {"hours", "Hours", 0},
                       {"chance", ""},
                       {"percent", "Chance (%)", 0},
                       {"binding_text", "Nearest limit"},
                       {"remark", "Remark"}}},
                     {"reliability",
                      "How announced chances turned out",
                      {{"activity", "Activity"},
                       {"from", "From", 1},
                       {"to", "To", 1},
                       {"windows", "Windows"},
                       {"mean_chance", "Mean chance"},
                       {"held_share", "Held"}}}};
  for (const Activity& activity : activities)
    describe_activity(document.json["activities"].emplace_back(activity_json(context, station, activity)), document);
  document.notes = {"buoyd informs a decision to sail; it does not make it."};
  return document;
}

}  // namespace buoyd
