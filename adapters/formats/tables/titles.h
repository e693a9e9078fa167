#pragma once

#include "formats/tables/table_header.h"

/// What the lines above a header say of the rows below it. Where two disagree, the first counts.
namespace buoyd::tables {

/// The zone as written, which may be unclear; or empty.
[[nodiscard]] std::string zone_in_titles(const std::vector<CsvRow>& titles);

/// The unit as written, from `Units: feet` or `Wind in knots`; or empty. For a height it may be one that is not known.
[[nodiscard]] std::string unit_in_titles(const std::vector<CsvRow>& titles, const Heading& heading, Quantity quantity);

/// From `Station: M3`; or empty.
[[nodiscard]] std::string station_in_titles(const std::vector<CsvRow>& titles);

}  // namespace buoyd::tables
