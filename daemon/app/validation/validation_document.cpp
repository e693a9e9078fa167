#include "app/validation/validation_document.h"

#include <fmt/format.h>

#include "app/validation/validation_json.h"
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

Table skill_table(const std::string& name, const std::string& title, const Validation& result, bool is_overall) {
  Table table{name,
              title,
              {{"quantity", "Quantity"},
               {"pairs", "Pairs"},
               {"buoy_mean", "Buoy"},
               {"model_mean", "Model"},
               {"ratio", "Ratio", 3}}};
  if (is_overall) table.columns.insert(table.columns.end(), {{"ratio_low", "95% from", 3}, {"ratio_high", "to", 3}});
  table.columns.insert(
      table.columns.end(),
      {{"bias", "Bias", 3}, {"rmse", "RMSE", 3}, {"si", "SI", 3}, {"r", "r", 3}, {"slope", "Slope", 3}});
  for (const QuantitySkill& entry : result.quantities) {
    table.rows.push_back(is_overall ? overall_json(entry) : skill_json(entry.in_highest_seas));
    table.rows.back()["quantity"] = name_of(entry.quantity);
  }
  return table;
}

Table quantile_table(const Validation& result) {
  Table table{"quantiles", "Quantiles", {{"percent", "%", 0}}};
  for (const QuantitySkill& entry : result.quantities) {
    if (entry.quantiles.empty()) continue;
    const Quantity quantity = entry.quantity;
    const std::string name = name_of(quantity);
    const bool shown = quantity == hm0_m || quantity == te_s || quantity == j_kw_m;
    for (const char* side : {"buoy", "model"})
      table.columns.push_back({name + "." + side, shown ? fmt::format("{} {}", heading_of(quantity), side) : ""});
    for (std::size_t i = 0; i < entry.quantiles.size(); ++i) {
      table.rows[i]["percent"] = number(100 * entry.quantiles[i].share);
      table.rows[i][name] = quantile_json(entry.quantiles[i]);
    }
  }
  return table;
}

Table class_table(Json rows) {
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
  table.rows = std::move(rows);
  return table;
}

void add_sentences(const Validation& result, std::vector<std::string>& summary) {
  if (result.pairs == 0) {
    summary.emplace_back(
        "No model time has a usable buoy record within 30 minutes at these leads; try --lead all, or `buoyd "
        "backfill`.");
  } else {
    summary.push_back(fmt::format("{}, lead {}, {} to {}.", result.station.id, result.leads.text(),
                                  format_time(result.paired->from), format_time(result.paired->to)));
  }
  if (result.enough) {
    summary.push_back(result.best_class == 0 ? "Indicative class: none is met."
                                             : fmt::format("Indicative class: {}.", result.best_class));
  }
  const QuantitySkill* power = result.of(j_kw_m);
  const auto range = power != nullptr ? power->monthly_range : std::nullopt;
  if (range && range->smallest.month != range->largest.month) {
    summary.push_back(fmt::format("The monthly power ratio runs from {:.2f} ({}) to {:.2f} ({}).",
                                  range->smallest.ratio, month_name(range->smallest.month), range->largest.ratio,
                                  month_name(range->largest.month)));
  }
}

std::vector<Table> detail_tables(const QueryContext& context, const Validation& result) {
  return {
      skill_table("overall", "Overall", result, true),
      skill_table("highest", "Above the buoy's 95th percentile of Hm0", result, false),
      {"rolling", "Rolling", with_ratios({{"window", "Window"}, {"pairs", "Pairs"}}), rolling_rows(context, result)},
      {"months", "By calendar month", with_ratios({{"month", "Month"}, {"pairs", "Pairs"}}), month_rows(result)},
      {"seasons", "By season", with_ratios({{"season", "Season"}, {"pairs", "Pairs"}}), season_rows(result)},
      {"leads", "By lead time", with_ratios({{"lead", "Lead"}, {"pairs", "Pairs"}}), lead_rows(result)},
      quantile_table(result),
      {"bands",
       "Mean power by frequency",
       {{"from_hz", "From (Hz)", 4},
        {"to_hz", "To (Hz)", 4},
        {"pairs", "Pairs"},
        {"buoy_kw_m", "Buoy (kW/m)"},
        {"model_kw_m", "Model (kW/m)"},
        {"ratio", "Ratio"}},
       band_rows(result.bands)},
      class_table(class_rows(context, result)),
      {"correction",
       "Hm0 corrected by the buoy, out of sample",
       {{"after", "After the last observation"},
        {"pairs", "Pairs"},
        {"raw_rmse_m", "Raw RMSE (m)", 3},
        {"corrected_rmse_m", "Corrected (m)", 3},
        {"gain_percent", "Gain (%)", 0},
        {"in_use", "In use"}},
       correction_rows(result)}};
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
    side_by_side.push_back(validation_summary_json(context, result));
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
  const Json regions = regions_json(results);
  document.json = validation_json(context, results.front());
  document.json["side_by_side"] = side_by_side;
  document.json["regions"] = regions;
  if (results.size() == 1) {
    add_sentences(results.front(), document.summary);
    document.tables = detail_tables(context, results.front());
    return document;
  }
  auto columns = with_ratios(
      {{"station", "Station"}, {"model", "Model"}, {"pairs", "Pairs"}, {"distance_km", "Away (km)", 1}}, "overall.");
  columns.push_back({"class.indicative", "Class"});
  auto region_columns = with_ratios({{"region", "Region"}, {"model", "Model"}, {"buoys", "Buoys"}});
  region_columns.resize(region_columns.size() - 2);
  document.tables = {{"side_by_side", "Side by side, lead " + results.front().leads.text(), columns, side_by_side},
                     {"regions", "Regional means", region_columns, regions}};
  return document;
}

}  // namespace buoyd
