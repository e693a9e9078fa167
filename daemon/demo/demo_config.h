#pragma once

#include "config/config.h"
#include "demo/recorded.h"

namespace buoyd::replay {

/// The made-up test site that the demo shows.
[[nodiscard]] Config simulated_site();

/// The stations whose files were recorded, each with GFS-Wave if that was recorded too.
[[nodiscard]] std::vector<StationConfig> recorded_stations(const RecordedProvider& recorded);

}  // namespace buoyd::replay
