#pragma once

#include "config/config.h"

namespace buoyd {

/// The names of the alerts about buoyd itself.
inline const std::string store_rule = "store";
inline const std::string set_aside_rule = "set_aside";

/// A mooring line is about twice the depth long; the rest allows for the anchor's fall and for GPS error.
[[nodiscard]] double watch_radius_m(const StationConfig& station, std::optional<double> depth_m);

/// The config's alerts that apply to the station, and the built-in ones whose names they have not taken.
[[nodiscard]] std::vector<AlertConfig> alerts_for(const Config& config, const StationConfig& station,
                                                  std::optional<double> depth_m);

/// Every name that a message's `rule` can have.
[[nodiscard]] std::vector<std::string> rule_names(const Config& config);

}  // namespace buoyd
