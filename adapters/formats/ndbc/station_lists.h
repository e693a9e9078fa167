#pragma once

#include "data/directory.h"

namespace buoyd::ndbc {

/// `activestations.xml`. Throws InputError.
[[nodiscard]] std::vector<StationListing> parse_active_stations(std::string_view text, const std::string& source);

/// `station_table.txt`, which also has the stations of the past. Throws InputError.
[[nodiscard]] std::vector<StationListing> parse_station_table(std::string_view text, const std::string& source);

}  // namespace buoyd::ndbc
