#pragma once

#include <string>

#include "config/config.h"
#include "demo/sea.h"

/// A made-up wave energy converter. It gives a little less than its matrix, stops for some hours every eleven days,
/// and has a logger that sometimes fails.
namespace buoyd::replay {

/// Gives the station the device's matrix, and the config a rule on its output.
void add_simulated_device(Config& config, const std::string& station_id);

/// The logger's CSV of the last 45 days: ten-minute means, in watts.
[[nodiscard]] std::string device_log_file(const SimulatedSea& sea, Time now);

}  // namespace buoyd::replay
