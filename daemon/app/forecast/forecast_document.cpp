#include "app/forecast/forecast_document.h"

#include <fmt/format.h>

#include "app/forecast/models.h"

namespace buoyd {

Json model_status_json(const QueryContext& context, const ModelStatus& status) {
  const auto cycle = status.run ? status.run->cycle : std::nullopt;
  return {{"name", status.name},
          {"cycle", time_or_null(cycle)},
          {"age_s", cycle ? Json((context.now - *cycle).count()) : Json()},
          {"stale", status.stale},
          {"hindcast", status.has_hindcast}};
}

Document forecast_document(const QueryContext& context, const Station& station, const std::string& model,
                           const std::vector<Quantity>& quantities) {
  const auto run = store::newest_run(context.database, model_named(context, station, model), context.now);
  Document document;
  Table table{"forecast", "Forecast", {{"time", "Time"}, {"lead_h", "Lead (h)", 0}}};
  std::map<Time, Json> rows;
  bool corrected = false;
  for (const Quantity quantity : quantities) {
    const auto outlook = corrected_forecast_of(context, station, model, quantity);
    if (!outlook) continue;
    const std::string name = name_of(quantity);
    const int decimals = info(quantity).decimals;
    const bool leading = quantity == quantities.front();
    table.columns.insert(table.columns.end(), {{name + ".raw", heading_of(quantity), decimals},
                                               {name + ".corrected", "corrected", decimals},
                                               {name + ".low", leading ? "80% from" : "", decimals},
                                               {name + ".high", leading ? "to" : "", decimals}});
    for (const CorrectedPoint& point : outlook->points) {
      Json& row = rows.try_emplace(point.time, Json{{"time", format_time(point.time)},
                                                    {"lead_h", in_hours(point.time - outlook->cycle)}})
                      .first->second;
      row[name] = {{"raw", number(point.raw)},
                   {"corrected", point.corrected ? number(point.value) : Json()},
                   {"low", number(point.low)},
                   {"high", number(point.high)}};
      corrected |= point.corrected;
    }
  }
  for (auto& [time, row] : rows) table.rows.push_back(std::move(row));

  const bool stale = run && is_stale_cycle(*run->cycle, context.now);
  const bool estimated = run && store::is_estimated(context.database, *run);
  document.summary = {run ? fmt::format("{} at {}: cycle {}, {} old{}.", model, station.name(),
                                        format_time(*run->cycle), describe_duration(context.now - *run->cycle),
                                        stale ? " and STALE" : "")
                          : fmt::format("{} has no forecast for {} yet.", model, station.name())};
  document.summary.front() = marked_if_simulated(context, document.summary.front());
  if (estimated) document.notes.emplace_back("Te, J, eps0 and the direction are estimated from partitions.");
  if (run && !corrected)
    document.notes.emplace_back(
        "It is not corrected: that takes 60 verified cycles, a recent observation, and a correction that beats the raw "
        "forecast.");
  document.json = {{"station", station.id},  {"simulated", is_simulated(context.database)},
                   {"model", model},         {"cycle", time_or_null(run ? run->cycle : std::nullopt)},
                   {"stale", stale},         {"estimated", estimated},
                   {"corrected", corrected}, {"points", table.rows}};
  document.tables = {std::move(table)};
  return document;
}

}  // namespace buoyd
