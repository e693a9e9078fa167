#pragma once

#include "config/config.h"
#include "config/section.h"

/// The parts of the loader. Each reads its tables into the config, and may rely on those declared above it.
namespace buoyd {

void read_validation(const Section& top, Config& config);
void read_stations(const Section& top, Config& config);
void read_sinks(const Section& top, Config& config);
void read_alerts(const Section& top, Config& config);

/// The section's `name`, which must differ from those taken.
template <class Named, class NameOf>
std::string unique_name(const Section& section, const std::vector<Named>& taken, NameOf name_of) {
  std::string name = section.required_text("name");
  for (const Named& other : taken) {
    if (std::invoke(name_of, other) == name)
      section.fail("name", "the name \"" + name + "\" is used twice; choose another");
  }
  return name;
}

[[nodiscard]] std::vector<std::string> read_station_ids(const Section& section, std::string_view key,
                                                        const Config& config);
[[nodiscard]] std::vector<ModelConfig> read_models(const Section& station_section, const StationId& station);
[[nodiscard]] std::optional<Position> read_position(const Section& section);
[[nodiscard]] std::optional<Since> read_since(const Section& section);

}  // namespace buoyd
