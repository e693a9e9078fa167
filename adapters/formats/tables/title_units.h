#pragma once

#include "formats/tables/table_header.h"

namespace buoyd::tables {

/// The units that the titles give a column, as written: from `Units: feet` or `Wind in knots`. A clause that names the
/// column outranks one about its kind, and that one about all values. If they differ, or one is not known, the column
/// is in doubt.
[[nodiscard]] std::vector<std::string> units_in_titles(const TableHeader& header, const Heading& heading,
                                                       Quantity quantity);

/// A quick test that is true of every line which could give a column its unit.
[[nodiscard]] bool may_state_a_unit(const CsvRow& line);

}  // namespace buoyd::tables
