#pragma once

#include "data/directory.h"

namespace buoyd::cdip {

/// The buoys that have a realtime file, from THREDDS's `catalog.xml`. It gives neither names nor positions.
[[nodiscard]] std::vector<StationListing> parse_catalog(std::string_view text, const std::string& source);

}  // namespace buoyd::cdip
