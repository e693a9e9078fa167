#include <fmt/format.h>

#include "app/validation/validation_document.h"
#include "base/strings.h"

namespace buoyd {
namespace {

using enum Quantity;

std::vector<Column> with_ratios(std::vector<Column> columns, const std::string& prefix = "") {
  for (const Quantity quantity : {hm0_m, te_s, tp_s, j_kw_m, wind_m_s}) {
    columns.push_back({prefix + name_of(quantity) + ".ratio", fmt::format("{} ratio", info(quantity).label), 3});
  }
  columns.push_back({prefix + "hm0_m.bias", "Hm0 bias (m)", 3});
  columns.push_back({prefix + "hm0_m.rmse", "Hm0 RMSE (m)", 3});
  return columns;
}

Table skill_table(const std::string& name, const std::string& title, const Json& by_quantity, bool with_intervals) {
  Table table{name,
              title,
              {{"quantity", "Quantity"},
               {"pairs", "Pairs"},
               {"buoy_mean", "Buoy"},
               {"model_mean", "Model"},
               {"ratio", "Ratio", 3}}};
  if (with_intervals)
    table.columns.insert(table.columns.end(), {{"ratio_low", "95% from", 3}, {"ratio_high", "to", 3}});
  table.columns.insert(
      table.columns.end(),
      {{"bias", "Bias", 3}, {"rmse", "RMSE", 3}, {"si", "SI", 3}, {"r", "r", 3}, {"slope", "Slope", 3}});
  for (const auto& [quantity, skill] : by_quantity.items()) {
    table.rows.push_back(skill);
    table.rows.back()["quantity"] = quantity;
  }
  return table;
}

Table quantile_table(const Json& by_quantity) {
  Table table{"quantiles", "Quantiles", {{"percent", "%", 0}}};
  for (const auto& [name, rows] : by_quantity.items()) {
    const Quantity quantity = quantity_named(name);
    const bool shown = quantity == hm0_m || quantity == te_s || quantity == j_kw_m;
    for (const char* side : {"buoy", "model"})
      table.columns.push_back({name + "." + side, shown ? fmt::format("{} {}", heading_of(quantity), side) : ""});
    for (std::size_t i = 0; i < rows.size(); ++i)
      table.rows[i].update({{"percent", rows[i]["percent"]}, {name, rows[i]}});
  }
  return table;
}

Table class_table(const Json& verdict) {
  Table table{
      "class",
      "Indicative class (systematic and random error in %; the limits are not checked against IEC TS 62600-101)",
      {{"class", "Class"}, {"met", "Met"}, {"coverage_percent", "Coverage (%)", 0}}};
  for (const Quantity quantity : iec_parameters) {
    const bool shown = quantity == hm0_m || quantity == te_s || quantity == j_kw_m;
    table.columns.push_back(
        {name_of(quantity) + ".systematic", shown ? fmt::format("{} syst.", info(quantity).label) : "", 1});
    table.columns.push_back({name_of(quantity) + ".random", shown ? "random" : "", 1});
  }
  table.columns.push_back({"shortfalls", "Falls short in"});
  if (!verdict.is_null()) table.rows = verdict["checks"];
  return table;
}

void describe_one(const Json& json, Document& document) {
  if (json["pairs"] == 0) {
    document.summary.emplace_back(
        "No model time has a usable buoy record within 30 minutes at these leads; try --lead all, or `buoyd "
        "backfill`.");
  } else {
    document.summary.push_back(fmt::format("{}, lead {}, {} to {}.", json["station"].get<std::string>(),
                                           json["lead"].get<std::string>(), json["from"].get<std::string>(),
                                           json["to"].get<std::string>()));
  }
  if (json["enough_pairs"]) {
    const Json& best = json["class"]["indicative"];
    document.summary.push_back(best.is_null() ? "Indicative class: none is met."
                                              : fmt::format("Indicative class: {}.", best.get<int>()));
  }
  const Json range = json["monthly_range"].value("j_kw_m", Json());
  if (!range.is_null() && range["smallest"] != range["largest"]) {
    document.summary.push_back(
        fmt::format("The monthly power ratio runs from {:.2f} ({}) to {:.2f} ({}).",
                    range["smallest"]["ratio"].get<double>(), month_name(range["smallest"]["month"]),
                    range["largest"]["ratio"].get<double>(), month_name(range["largest"]["month"])));
  }
  document.tables = {
      skill_table("overall", "Overall", json["overall"], true),
      skill_table("highest", "Above the buoy's 95th percentile of Hm0", json["highest_seas"], false),
      {"rolling", "Rolling", with_ratios({{"window", "Window"}, {"pairs", "Pairs"}}), json["rolling"]},
      {"months", "By calendar month", with_ratios({{"month", "Month"}, {"pairs", "Pairs"}}), json["months"]},
      {"seasons", "By season", with_ratios({{"season", "Season"}, {"pairs", "Pairs"}}), json["seasons"]},
      {"leads", "By lead time", with_ratios({{"lead", "Lead"}, {"pairs", "Pairs"}}), json["by_lead"]},
      quantile_table(json["quantiles"]),
      {"bands",
       "Mean power by frequency",
       {{"from_hz", "From (Hz)", 4},
        {"to_hz", "To (Hz)", 4},
        {"pairs", "Pairs"},
        {"buoy_kw_m", "Buoy (kW/m)"},
        {"model_kw_m", "Model (kW/m)"},
        {"ratio", "Ratio"}},
       json["bands"]},
      class_table(json["class"]),
      {"correction",
       "Hm0 corrected by the buoy, out of sample",
       {{"after", "After the last observation"},
        {"pairs", "Pairs"},
        {"raw_rmse_m", "Raw RMSE (m)", 3},
        {"corrected_rmse_m", "Corrected (m)", 3},
        {"gain_percent", "Gain (%)", 0},
        {"in_use", "In use"}},
       json["correction"]}};
}

Json regions_json(const std::vector<Validation>& results) {
  Json rows = Json::array();
  for (const RegionalMean& mean : regional_means(results)) {
    Json row{
        {"region", mean.region}, {"model", mean.model}, {"buoys", mean.stations.size()}, {"stations", mean.stations}};
    for (const auto& [quantity, ratio] : mean.ratios) row[name_of(quantity)]["ratio"] = number(ratio);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

Document validation_document(const QueryContext& context, const std::vector<Validation>& results) {
  Document document;

  Json side_by_side = Json::array();
  std::vector<Station> stations;
  for (const Validation& result : results) {
    const Json full = validation_json(context, result);
    if (side_by_side.empty()) document.json = full;
    Json& row = side_by_side.emplace_back();
    for (const char* key : {"station", "model", "pairs", "summary", "distance_km", "overall", "class"})
      row[key] = full[key];
    const std::string place = results.size() > 1 ? result.station.id + ": " : "";
    document.summary.push_back(place + verdict_of(context, result));
    for (const auto& warning : result.warnings)
      document.notes.push_back((results.size() > 1 ? result.model + " at " + place : "") + warning);
    if (const auto twin = twin_of(result.station, stations); !twin.empty()) {
      document.notes.push_back(
          fmt::format("{} and {} are the same buoy; a region counts it once.", twin, result.station.id));
    }
    stations.push_back(result.station);
  }
  document.summary.front() = marked_if_simulated(context, document.summary.front());
  document.json["side_by_side"] = side_by_side;
  document.json["regions"] = regions_json(results);
  if (results.size() == 1) {
    describe_one(document.json, document);
    return document;
  }
  auto columns = with_ratios(
      {{"station", "Station"}, {"model", "Model"}, {"pairs", "Pairs"}, {"distance_km", "Away (km)", 1}}, "overall.");
  columns.push_back({"class.indicative", "Class"});
  auto region_columns = with_ratios({{"region", "Region"}, {"model", "Model"}, {"buoys", "Buoys"}});
  region_columns.resize(region_columns.size() - 2);
  document.tables = {{"side_by_side", "Side by side, lead " + results.front().leads.text(), columns, side_by_side},
                     {"regions", "Regional means", region_columns, document.json["regions"]}};
  return document;
}

}  // namespace buoyd
