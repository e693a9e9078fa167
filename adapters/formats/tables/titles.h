#pragma once

#include "formats/tables/table_header.h"

/// What the lines above a header say of the rows below it. Where two disagree, the first counts.
namespace buoyd::tables {

/// Whether the text has one of the plain words of the list.
[[nodiscard]] bool has_word_among(std::string_view text, std::string_view list);

/// The zone as written, which may be unclear; or empty.
[[nodiscard]] std::string zone_in_titles(const std::vector<CsvRow>& titles);

/// From `Station: M3` or `Buoy 2`; or empty.
[[nodiscard]] std::string station_in_titles(const std::vector<CsvRow>& titles);

}  // namespace buoyd::tables
