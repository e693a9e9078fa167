#pragma once

#include "config/config.h"
#include "text/toml_section.h"

/// The parts of the loader. Each reads its tables into the config, and may rely on those declared above it.
namespace buoyd {

void read_validation(const TomlSection& top, Config& config);
void read_stations(const TomlSection& top, Config& config);
void read_sinks(const TomlSection& top, Config& config);
void read_alerts(const TomlSection& top, Config& config);
void read_activities(const TomlSection& top, Config& config);
/// A misspelt name in a sink's `rules` would quietly send it nothing.
void check_sink_rules(const TomlSection& top, const Config& config);

/// Naming sinks that would never get the messages is refused.
[[nodiscard]] Routing read_routing(const TomlSection& section, const Config& config, Severity severity);
[[nodiscard]] Condition read_condition(const TomlSection& section, std::string_view key);
[[nodiscard]] Severity read_severity(const TomlSection& section, Severity fallback);
/// A misspelt model would leave its rule unknown for ever.
void check_model(const TomlSection& section, std::string_view key, const std::string& model, const Routing& routing,
                 const Config& config);

/// The section's `name`, which must differ from those taken.
template <class Named, class NameOf>
std::string unique_name(const TomlSection& section, const std::vector<Named>& taken, NameOf name_of) {
  std::string name = section.required_text("name");
  for (const Named& other : taken) {
    if (std::invoke(name_of, other) == name)
      section.fail("name", "the name \"" + name + "\" is used twice; choose another");
  }
  return name;
}

[[nodiscard]] std::vector<std::string> read_station_ids(const TomlSection& section, std::string_view key,
                                                        const Config& config);
/// The feeds that the station's own keys ask for, and each `[[station.feed]]`. Its other keys have been read.
[[nodiscard]] std::vector<FeedConfig> read_feeds(const TomlSection& station_section, const StationConfig& station,
                                                 const Config& config);
[[nodiscard]] std::vector<ModelConfig> read_models(const TomlSection& station_section, const StationId& station);
[[nodiscard]] std::optional<Position> read_position(const TomlSection& section);
[[nodiscard]] std::optional<Since> read_since(const TomlSection& section);

}  // namespace buoyd
