#include "app/validation/validation_json.h"

#include <algorithm>
#include <string>
#include <vector>

#include "app/validation/periods.h"
#include "app/validation/storm_tables.h"
#include "base/strings.h"

namespace buoyd {
namespace {

/// A row for each group that has pairs of a wave quantity, with a column for each quantity.
template <class Skills>
Json grouped_rows(const Validation& result, const std::string& key, const Json& labels, Skills QuantitySkill::*groups) {
  Json rows = Json::array();
  for (std::size_t i = 0; i < labels.size(); ++i) {
    std::size_t pairs = 0;
    for (const QuantitySkill& entry : result.quantities) {
      if (entry.quantity != Quantity::wind_m_s) pairs = std::max(pairs, (entry.*groups)[i].pairs);
    }
    if (pairs == 0) continue;
    Json row{{key, labels[i]}, {"pairs", pairs}};
    for (const QuantitySkill& entry : result.quantities) row[name_of(entry.quantity)] = skill_json((entry.*groups)[i]);
    rows.push_back(std::move(row));
  }
  return rows;
}

Json monthly_range_json(const std::optional<MonthlyRange>& range) {
  if (!range) return nullptr;
  const auto end_json = [](MonthRatio end) { return Json{{"month", end.month}, {"ratio", number(end.ratio)}}; };
  return {{"smallest", end_json(range->smallest)}, {"largest", end_json(range->largest)}};
}

Json class_json(const QueryContext& context, const Validation& result) {
  if (!result.enough) return nullptr;
  return {{"indicative", result.best_class > 0 ? Json(result.best_class) : Json()},
          {"checks", class_rows(context, result)}};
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
          {"slope", number(skill.slope)},
          {"sd_ratio", number(skill.deviation_ratio)}};
}

Json overall_json(const QuantitySkill& entry) {
  Json json = skill_json(entry.overall);
  for (const auto& [name, interval] : {std::pair{"ratio", entry.uncertainty.ratio}, {"bias", entry.uncertainty.bias}}) {
    json[std::string(name) + "_low"] = interval ? number(interval->low) : Json();
    json[std::string(name) + "_high"] = interval ? number(interval->high) : Json();
  }
  return json;
}

Json quantile_json(const QuantilePair& pair) {
  return {{"percent", number(100 * pair.share)}, {"model", number(pair.model)}, {"buoy", number(pair.buoy)}};
}

Json rolling_rows(const QueryContext& context, const Validation& result) {
  Json labels = Json::array();
  for (const Duration length : context.config.rolling) labels.push_back(format_duration(length));
  return grouped_rows(result, "window", labels, &QuantitySkill::rolling);
}

Json month_rows(const Validation& result) {
  return grouped_rows(result, "month", {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, &QuantitySkill::months);
}

Json season_rows(const Validation& result) {
  return grouped_rows(result, "season", {"Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov"}, &QuantitySkill::seasons);
}

Json lead_rows(const Validation& result) {
  Json rows = Json::array();
  for (const LeadSkill& row : result.by_lead) {
    Json entry{{"lead", row.leads.text()},
               {"from_h", in_hours(row.leads.from)},
               {"to_h", in_hours(row.leads.to)},
               {"pairs", row.skills.at(Quantity::hm0_m).pairs}};
    for (const auto& [quantity, skill] : row.skills) entry[name_of(quantity)] = skill_json(skill);
    rows.push_back(std::move(entry));
  }
  return rows;
}

Json band_rows(const BandComparison& bands) {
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

Json class_rows(const QueryContext& context, const Validation& result) {
  Json checks = Json::array();
  for (std::size_t i = 0; result.enough && i < result.classes.size(); ++i) {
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
  return checks;
}

Json correction_rows(const Validation& result) {
  Json rows = Json::array();
  for (const CorrectionSkill& row : result.correction) {
    rows.push_back({{"after", row.after_anchor.text()},
                    {"pairs", row.pairs},
                    {"raw_rmse_m", number(row.raw_rmse)},
                    {"corrected_rmse_m", number(row.corrected_rmse)},
                    {"gain_percent", number(100 * (1 - row.corrected_rmse / row.raw_rmse))},
                    {"in_use", row.in_use}});
  }
  return rows;
}

Json validation_summary_json(const QueryContext& context, const Validation& result) {
  Json overall = Json::object();
  for (const QuantitySkill& entry : result.quantities) overall[name_of(entry.quantity)] = overall_json(entry);
  Json json{{"station", result.station.id},
            {"model", result.model},
            {"pairs", result.pairs},
            {"summary", verdict_of(context, result)},
            {"distance_km", number(result.distance_km)},
            {"overall", std::move(overall)},
            {"class", class_json(context, result)},
            {"no_pairs", no_pairs_json(result.no_pairs)}};
  json.update(covered_json(result.paired));
  json.update(storms_json(result));
  return json;
}

Json validation_json(const QueryContext& context, const Validation& result) {
  Json json{{"station", result.station.id},
            {"simulated", is_simulated(context.database)},
            {"model", result.model},
            {"lead", result.leads.text()},
            {"pairs", result.pairs},
            {"from", result.paired ? Json(format_time(result.paired->from)) : Json()},
            {"to", result.paired ? Json(format_time(result.paired->to)) : Json()},
            {"no_pairs", no_pairs_json(result.no_pairs)},
            {"enough_pairs", result.enough},
            {"summary", verdict_of(context, result)},
            {"estimated", result.estimated},
            {"distance_km", number(result.distance_km)},
            {"warnings", result.warnings}};
  for (const char* key : {"overall", "highest_seas", "quantiles", "tail_quantiles", "monthly_range"})
    json[key] = Json::object();
  for (const QuantitySkill& entry : result.quantities) {
    const std::string name = name_of(entry.quantity);
    json["overall"][name] = overall_json(entry);
    json["highest_seas"][name] = skill_json(entry.in_highest_seas);
    if (!info(entry.quantity).is_direction()) json["monthly_range"][name] = monthly_range_json(entry.monthly_range);
    for (const QuantilePair& pair : entry.quantiles) json["quantiles"][name].push_back(quantile_json(pair));
    for (const QuantilePair& pair : entry.tail_quantiles) json["tail_quantiles"][name].push_back(quantile_json(pair));
  }
  json["rolling"] = rolling_rows(context, result);
  json["months"] = month_rows(result);
  json["seasons"] = season_rows(result);
  json["bands"] = band_rows(result.bands);
  json["class"] = class_json(context, result);
  json["correction"] = correction_rows(result);
  json["by_lead"] = lead_rows(result);
  json["by_lead_reach"] = result.by_lead_reach ? format_duration(*result.by_lead_reach) : "all";
  json["periods"] = {{"by_lead", covered_json(result.by_lead_paired)},
                     {"bands", covered_json(result.bands.paired)},
                     {"correction", covered_json(result.correction_period)}};
  json.update(storms_json(result));
  return json;
}

}  // namespace buoyd
