#pragma once

#include <string>
#include <string_view>

#include "sources/source.h"

namespace buoyd {

/// A bare id goes to the first provider whose codes have its form, and is otherwise local. Throws UsageError.
[[nodiscard]] StationId parse_station_id(std::string_view text);

/// The source whose own station this is. Null for a local station.
[[nodiscard]] const Source* source_of(const StationId& station);

/// What that source declares about its stations. For a local station nothing is declared.
[[nodiscard]] const StationProvider& provider_of(const StationId& station);

/// The id by which providers and models know the same buoy, or empty. `stated` is what its data has said.
[[nodiscard]] std::string wmo_id_of(const StationId& station, const std::string& stated);

constexpr std::string_view code_digits = "0123456789";
constexpr std::string_view code_digits_and_letters = "0123456789abcdefghijklmnopqrstuvwxyz";

[[nodiscard]] bool is_code(std::string_view text, std::string_view alphabet, std::size_t shortest, std::size_t longest);

}  // namespace buoyd
