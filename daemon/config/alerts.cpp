#include <algorithm>

#include <fmt/format.h>

#include "base/strings.h"
#include "config/readers.h"
#include "config/rules.h"

namespace buoyd {
namespace {

Routing read_routing(const Section& section, const Config& config) {
  Routing routing{{read_station_ids(section, "stations", config)}, {section.texts("sinks")}};
  std::vector<std::string> known;
  for (const SinkConfig& sink : config.sinks) known.push_back(sink.name);
  for (const auto& name : routing.sinks.names) {
    if (std::ranges::find(known, name) == known.end()) section.fail("sinks", unknown_name("sink", name, known));
  }
  return routing;
}

Condition read_condition(const Section& section, std::string_view key) {
  return section.at(key, [&] { return parse_condition(section.required_text(key)); });
}

/// A misspelt model would leave its rule unknown for ever.
void check_model(const Section& section, std::string_view key, const std::string& model, const Routing& routing,
                 const Config& config) {
  std::vector<std::string> known;
  for (const StationConfig& station : config.stations) {
    if (!routing.stations.includes(station.id.text())) continue;
    for (const ModelConfig& candidate : station.models) known.push_back(candidate.name);
  }
  if (model.empty() || std::ranges::find(known, model) != known.end()) return;
  section.fail(
      key, unknown_name("model", model, known) + " (one that is only imported is declared with source = \"import\")");
}

Severity read_severity(const Section& section, Severity fallback) {
  const auto name = section.text("severity");
  return name ? section.at("severity", [&] { return severity_named(*name); }) : fallback;
}

AlertConfig read_alert(const Section& section, const Config& config) {
  section.allow({"name", "when", "clear", "for", "severity", "remind", "sinks", "stations"});
  AlertConfig alert;
  alert.rule.name = unique_name(section, config.alerts, [](const AlertConfig& other) { return other.rule.name; });
  alert.rule.when = read_condition(section, "when");
  if (section.has("clear")) alert.rule.clear = read_condition(section, "clear");
  alert.rule.hold = section.duration("for", 0s).value_or(0s);
  alert.rule.severity = read_severity(section, Severity::warning);
  alert.remind = section.duration("remind", 1min).value_or(0s);
  alert.routing = read_routing(section, config);
  for (const Comparison& comparison : alert.rule.all_comparisons())
    check_model(section, "when", comparison.term.model, alert.routing, config);
  return alert;
}

/// A misspelt name in a sink's `rules` would quietly send it nothing.
void check_sink_rules(const Section& top, const Config& config) {
  const auto known = rule_names(config);
  for (const Section& section : top.tables("sink")) {
    for (const auto& name : section.texts("rules")) {
      if (std::ranges::find(known, name) == known.end()) section.fail("rules", unknown_name("rule", name, known));
    }
  }
}

}  // namespace

void read_alerts(const Section& top, Config& config) {
  for (const Section& section : top.tables("alert")) config.alerts.push_back(read_alert(section, config));
  check_sink_rules(top, config);
}

}  // namespace buoyd
