#include <fmt/format.h>

#include "app/validation/validation_document.h"
#include "base/strings.h"

namespace buoyd {
namespace {

constexpr std::array quantile_shares{0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99};

Json overall_json(const QuantitySkill& entry) {
  Json json = skill_json(entry.overall);
  for (const auto& [name, interval] : {std::pair{"ratio", entry.uncertainty.ratio}, {"bias", entry.uncertainty.bias}}) {
    json[std::string(name) + "_low"] = interval ? number(interval->low) : Json();
    json[std::string(name) + "_high"] = interval ? number(interval->high) : Json();
  }
  return json;
}

/// Rows for groups of pairs, each with a column for each quantity.
template <class SkillsOf>
Json grouped_json(const Validation& result, const std::string& key, const Json& labels, SkillsOf skills_of) {
  Json rows = Json::array();
  for (const Json& label : labels) rows.push_back({{key, label}, {"pairs", 0}});
  for (const QuantitySkill& entry : result.quantities) {
    const auto skills = skills_of(entry);
    for (std::size_t i = 0; i < skills.size(); ++i) {
      rows[i][name_of(entry.quantity)] = skill_json(skills[i]);
      if (entry.quantity != Quantity::wind_m_s)
        rows[i]["pairs"] = std::max(rows[i]["pairs"].get<std::size_t>(), skills[i].pairs);
    }
  }
  rows.erase(std::remove_if(rows.begin(), rows.end(), [](const Json& row) { return row["pairs"] == 0; }), rows.end());
  return rows;
}

Json rolling_json(const QueryContext& context, const Validation& result) {
  Json labels = Json::array();
  for (const Duration length : context.config.rolling) labels.push_back(format_duration(length));
  return grouped_json(result, "window", labels, [&](const QuantitySkill& entry) {
    std::vector<Skill> skills;
    for (const Duration length : context.config.rolling) {
      skills.push_back(rolling_skill(entry.quantity, entry.pairs, context.now, length).value_or(Skill{}));
    }
    return skills;
  });
}

Json monthly_range_json(const QueryContext& context, const QuantitySkill& entry) {
  const auto months = skill_by_month(entry.quantity, entry.pairs);
  Json json;
  for (std::size_t month = 0; month < months.size(); ++month) {
    const auto ratio = months[month].ratio;
    if (!ratio || months[month].pairs < context.config.min_pairs) continue;
    const Json found{{"month", month + 1}, {"ratio", number(ratio)}};
    if (json.is_null()) json = {{"smallest", found}, {"largest", found}};
    if (*ratio < json["smallest"]["ratio"]) json["smallest"] = found;
    if (*ratio > json["largest"]["ratio"]) json["largest"] = found;
  }
  return json;
}

Json class_json(const QueryContext& context, const Validation& result) {
  if (!result.enough) return nullptr;
  Json checks = Json::array();
  for (std::size_t i = 0; i < result.classes.size(); ++i) {
    const ClassCheck& check = result.classes[i];
    Json row{{"class", i + 1},
             {"met", check.met()},
             {"coverage_percent", number(check.coverage_percent)},
             {"coverage_limit_percent", context.config.classes[i].coverage_percent},
             {"shortfalls", join(check.shortfalls, ", ")}};
    for (const auto& [quantity, limit] : context.config.classes[i].errors) {
      const bool known = check.errors.contains(quantity);
      row[name_of(quantity)] = {{"systematic", known ? number(check.errors.at(quantity).systematic) : Json()},
                                {"random", known ? number(check.errors.at(quantity).random) : Json()},
                                {"systematic_limit", limit.systematic},
                                {"random_limit", limit.random}};
    }
    checks.push_back(std::move(row));
  }
  return {{"indicative", result.best_class > 0 ? Json(result.best_class) : Json()}, {"checks", std::move(checks)}};
}

Json bands_json(const BandComparison& bands) {
  Json rows = Json::array();
  for (std::size_t i = 0; bands.pairs > 0 && i < bands.buoy_kw_m.size(); ++i) {
    rows.push_back({{"from_hz", power_band_edges_hz[i]},
                    {"to_hz", power_band_edges_hz[i + 1]},
                    {"pairs", bands.pairs},
                    {"model_kw_m", number(bands.model_kw_m[i])},
                    {"buoy_kw_m", number(bands.buoy_kw_m[i])},
                    {"ratio", number(bands.model_kw_m[i] / bands.buoy_kw_m[i])}});
  }
  return rows;
}

void add_lead_tables(const Validation& result, Json& json) {
  json["by_lead"] = json["correction"] = Json::array();
  for (const LeadSkill& row : result.by_lead) {
    Json entry{{"lead", row.leads.text()},
               {"from_h", in_hours(row.leads.from)},
               {"to_h", in_hours(row.leads.to)},
               {"pairs", row.skills.at(Quantity::hm0_m).pairs}};
    for (const auto& [quantity, skill] : row.skills) entry[name_of(quantity)] = skill_json(skill);
    json["by_lead"].push_back(std::move(entry));
  }
  for (const CorrectionSkill& row : result.correction) {
    json["correction"].push_back({{"after", row.after_anchor.text()},
                                  {"pairs", row.pairs},
                                  {"raw_rmse_m", number(row.raw_rmse)},
                                  {"corrected_rmse_m", number(row.corrected_rmse)},
                                  {"gain_percent", number(100 * (1 - row.corrected_rmse / row.raw_rmse))},
                                  {"in_use", row.in_use}});
  }
}

}  // namespace

Json skill_json(const Skill& skill) {
  return {{"pairs", skill.pairs},
          {"model_mean", number(skill.model_mean)},
          {"buoy_mean", number(skill.buoy_mean)},
          {"ratio", number(skill.ratio)},
          {"bias", number(skill.bias)},
          {"rmse", number(skill.rmse)},
          {"si", number(skill.scatter_index)},
          {"r", number(skill.correlation)},
          {"slope", number(skill.slope)}};
}

std::string verdict_of(const QueryContext& context, const Validation& result) {
  const QuantitySkill* power = result.of(Quantity::j_kw_m);
  const QuantitySkill* judged =
      power != nullptr && power->overall.pairs >= context.config.min_pairs ? power : result.of(Quantity::hm0_m);
  if (!result.enough || judged == nullptr || !judged->overall.ratio) {
    return fmt::format("{} has too few pairs with the buoy for a verdict ({} of the {} needed).", result.model,
                       result.pairs, context.config.min_pairs);
  }
  const auto percent = std::lround(100 * (*judged->overall.ratio - 1));
  const std::string_view what = judged == power ? "power" : "wave height";
  if (percent == 0)
    return fmt::format("{} gives the same {} as the buoy ({} pairs).", result.model, what, judged->overall.pairs);
  return fmt::format("{} gives {}% {} {} than the buoy ({} pairs).", result.model, std::abs(percent),
                     percent > 0 ? "more" : "less", what, judged->overall.pairs);
}

Json validation_json(const QueryContext& context, const Validation& result) {
  Json json{{"station", result.station.id},
            {"simulated", is_simulated(context.database)},
            {"model", result.model},
            {"lead", result.leads.text()},
            {"pairs", result.pairs},
            {"from", result.paired ? Json(format_time(result.paired->from)) : Json()},
            {"to", result.paired ? Json(format_time(result.paired->to)) : Json()},
            {"enough_pairs", result.enough},
            {"summary", verdict_of(context, result)},
            {"estimated", result.estimated},
            {"distance_km", number(result.distance_km)},
            {"warnings", result.warnings}};
  for (const char* key : {"overall", "highest_seas", "quantiles", "monthly_range"}) json[key] = Json::object();
  for (const QuantitySkill& entry : result.quantities) {
    const std::string name = name_of(entry.quantity);
    json["overall"][name] = overall_json(entry);
    json["highest_seas"][name] = skill_json(entry.in_highest_seas);
    if (info(entry.quantity).is_direction()) continue;
    json["monthly_range"][name] = monthly_range_json(context, entry);
    for (const QuantilePair& pair : quantiles_of(entry.pairs, quantile_shares)) {
      json["quantiles"][name].push_back(
          {{"percent", number(100 * pair.share)}, {"model", number(pair.model)}, {"buoy", number(pair.buoy)}});
    }
  }
  json["rolling"] = rolling_json(context, result);
  json["months"] = grouped_json(result, "month", {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12},
                                [](const QuantitySkill& entry) { return skill_by_month(entry.quantity, entry.pairs); });
  json["seasons"] =
      grouped_json(result, "season", {"Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov"},
                   [](const QuantitySkill& entry) { return skill_by_season(entry.quantity, entry.pairs); });
  json["bands"] = bands_json(result.bands);
  json["class"] = class_json(context, result);
  add_lead_tables(result, json);
  return json;
}

}  // namespace buoyd
