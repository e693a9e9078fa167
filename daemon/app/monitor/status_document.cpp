#include "app/monitor/status_document.h"

#include <fmt/format.h>

#include "app/common/record_table.h"
#include "app/forecast/forecast_document.h"
#include "store/outbox.h"
#include "store/records.h"

namespace buoyd {
namespace {

using enum Quantity;

Json tally_json(Quantity quantity, const Tally& tally, Duration length) {
  const bool has_extremes = tally.count > 0 && !info(quantity).is_direction();
  return {{"mean", number(mean(quantity, tally))},
          {"min", has_extremes ? number(tally.min) : Json()},
          {"max", has_extremes ? number(tally.max) : Json()},
          {"count", tally.count},
          {"coverage", number(coverage(tally, length))}};
}

Json rolling_json(const RollingWindow& window) {
  auto tallies = window.tallies;
  for (const Quantity quantity : wave_parameters) tallies.try_emplace(quantity);
  const Tally& heights = tallies[hm0_m];
  const Tally& power = tallies[j_kw_m];
  Json json{{"count", heights.count},
            {"coverage", number(coverage(heights, window.length))},
            {"energy_kwh_m", power.count > 0 ? number(power.sum) : Json()}};
  for (const auto& [quantity, tally] : tallies) json[name_of(quantity)] = tally_json(quantity, tally, window.length);
  return json;
}

Json alert_json(const AlertStatus& alert) {
  const AlertState& state = alert.state;
  return {{"rule", alert.rule},
          {"state", state.firing ? "firing" : "pending"},
          {"severity", alert.config ? Json(name_of(alert.config->rule.severity)) : Json()},
          {"condition", alert.config ? Json(to_text(alert.config->rule.when)) : Json()},
          {"since", time_or_null(state.firing ? state.changed : state.pending_since)},
          {"readings", state.firing ? Json(state.detail) : Json()}};
}

/// Copies each item of the stations' lists into one table, with its station's id.
Json gather(const Json& stations, const std::string& list) {
  Json rows = Json::array();
  for (const Json& station : stations) {
    for (const auto& [key, item] : station[list].items()) {
      rows.push_back(item);
      rows.back().update({{"station", station["id"]}, {"key", key}});
    }
  }
  return rows;
}

std::string age_text(const Json& row, const std::string& if_none) {
  if (row["age_s"].is_null()) return if_none;
  return describe_duration(Duration{row["age_s"].get<std::int64_t>()}) + (row["stale"] ? " STALE" : "");
}

Table stations_table(Json rows) {
  for (Json& row : rows) {
    row["age"] = age_text(row, "no data");
    // Beside a fresh age, an old sea state would look live.
    if (row["latest_stale"] && !row["stale"]) row["latest"] = nullptr;
  }
  return {"stations",
          "Latest sea state",
          {{"id", "Station"},
           {"name", "Name"},
           {"latest.time", "Time"},
           {"age", "Age"},
           {"age_s", ""},
           column_of(hm0_m, "latest."),
           column_of(te_s, "latest."),
           column_of(tp_s, "latest."),
           column_of(j_kw_m, "latest."),
           {"latest.theta_j_deg", "From (deg)", 0},
           {"latest.qc", "QC"},
           {"reports.reported_hs_m.value", "Reported (m)", 1},
           {"reports.wind_m_s.value", "Wind (m/s)", 1},
           {"records", "Records"}},
          std::move(rows)};
}

}  // namespace

Json feed_json(const store::FeedStatus& feed) {
  return {{"name", feed.name},
          {"ok", feed.error.empty()},
          {"error", text_or_null(feed.error)},
          {"failures", feed.failures},
          {"last_try", time_or_null(feed.last_try)},
          {"last_success", time_or_null(feed.last_success)},
          {"next_try", time_or_null(feed.next_try)},
          {"last_error", text_or_null(feed.last_error)},
          {"last_error_time", time_or_null(feed.last_error_time)},
          {"bad_rows", feed.bad_rows}};
}

Json sinks_json(const QueryContext& context) {
  Json sinks = Json::array();
  for (const SinkConfig& sink : context.config.sinks) {
    const store::Backlog backlog = store::backlog_of(context.database, sink.name);

    sinks.push_back({{"name", sink.name},
                     {"type", sink.type->name},
                     {"pending", backlog.pending},
                     {"error", text_or_null(backlog.error)},
                     {"next_try", time_or_null(backlog.next_try)}});
  }
  return sinks;
}

Json station_status_json(const QueryContext& context, const StationStatus& status) {
  const Station& station = status.station;
  const auto position = station.position();
  Json json{{"id", station.id},
            {"name", station.name()},
            {"watched", station.watched},
            {"latitude", position ? number(position->latitude) : Json()},
            {"longitude", position ? number(position->longitude) : Json()},
            {"depth_m", number(station.depth_m())},
            {"timezone", context.config.zone_of(station.config).name()},
            {"last_heard", time_or_null(status.heard)},
            {"age_s", status.heard ? Json((context.now - *status.heard).count()) : Json()},
            {"stale", status.stale},
            {"latest", status.latest ? sea_state_json(*status.latest) : Json()},
            {"latest_stale", status.latest_stale},
            {"reports", Json::object()},
            {"rolling", Json::object()},
            {"models", Json::array()},
            {"feeds", Json::array()},
            {"alerts", Json::array()},
            {"notes", status.notes}};
  for (const auto& [quantity, point] : status.reports) {
    json["reports"][name_of(quantity)] = {{"time", format_time(point.time)}, {"value", number(point.value)}};
  }
  for (const RollingWindow& window : status.rolling)
    json["rolling"][format_duration(window.length)] = rolling_json(window);
  for (const ModelStatus& model : status.models) json["models"].push_back(model_status_json(context, model));
  for (const store::FeedStatus& feed : status.feeds) json["feeds"].push_back(feed_json(feed));
  for (const AlertStatus& alert : status.alerts) {
    if (alert.state.firing || alert.state.pending_since) json["alerts"].push_back(alert_json(alert));
  }
  return json;
}

Json status_json(const QueryContext& context, const std::vector<Station>& stations) {
  const auto all = known_stations(context);
  Json listed = Json::array();
  for (const Station& station : stations) {
    listed.push_back(station_status_json(context, station_status(context, station, all, context.config.rolling)));
    listed.back()["records"] = store::count_records(context.database, station.key, context.up_to_now({}), false);
  }
  return {{"now", format_time(context.now)},
          {"simulated", is_simulated(context.database)},
          {"stations", std::move(listed)},
          {"sinks", sinks_json(context)}};
}

Document status_document(const QueryContext& context, const std::vector<Station>& stations) {
  Document document;
  document.json = status_json(context, stations);
  const Json& listed = document.json["stations"];
  for (const Json& station : listed) {
    for (const Json& note : station["notes"])
      document.notes.push_back(station["id"].get<std::string>() + ": " + note.get<std::string>());
  }
  document.summary = {marked_if_simulated(context, fmt::format("As of {}.", format_time(context.now)))};
  if (stations.empty())
    document.summary.emplace_back("There are no stations yet: start `buoyd run`, or use `buoyd import`.");

  Json rolling = gather(listed, "rolling");
  rolling.erase(std::remove_if(rolling.begin(), rolling.end(), [](const Json& row) { return row["count"] == 0; }),
                rolling.end());
  for (Json& row : rolling) row["window"] = row["key"];

  Json models = gather(listed, "models");
  for (Json& row : models) row["age"] = age_text(row, row["hindcast"] ? "hindcast only" : "no forecast");
  document.tables = {
      stations_table(listed),
      {"rolling",
       "Rolling figures",
       {{"station", "Station"},
        {"window", "Window"},
        {"count", "Records"},
        {"coverage", "Coverage"},
        {"j_kw_m.mean", "Mean J (kW/m)"},
        {"j_kw_m.max", "Max J (kW/m)"},
        {"energy_kwh_m", "Energy (kWh/m)", 0},
        {"hm0_m.mean", "Mean Hm0 (m)"},
        {"hm0_m.max", "Max Hm0 (m)"}},
       rolling},
      {"models", "Forecasts", {{"station", "Station"}, {"name", "Model"}, {"cycle", "Cycle"}, {"age", "Age"}}, models},
      {"alerts",
       "Alerts",
       {{"station", "Station"}, {"rule", "Rule"}, {"state", "State"}, {"since", "Since"}, {"readings", "Readings"}},
       gather(listed, "alerts")},
      {"feeds",
       "Feeds",
       {{"station", "Station"},
        {"name", "Feed"},
        {"last_success", "Last success"},
        {"next_try", "Next try"},
        {"bad_rows", "Bad rows"},
        {"error", "Error"}},
       gather(listed, "feeds")},
      {"sinks",
       "Sinks",
       {{"name", "Sink"}, {"type", "Type"}, {"pending", "Waiting"}, {"next_try", "Next try"}, {"error", "Error"}},
       document.json["sinks"]}};
  return document;
}

}  // namespace buoyd
