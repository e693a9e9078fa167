#pragma once

#include <string>

#include "data/quantity_set.h"
#include "data/station.h"

namespace buoyd {

/// Sentences on how these values are estimated at a station, with the ratios and where they come from.
/// Empty for an empty set.
[[nodiscard]] std::string describe_estimates(QuantitySet estimated, const StationSettings& settings);

}  // namespace buoyd
