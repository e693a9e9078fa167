#pragma once

#include "formats/tables/table_header.h"

/// What the rows next to a header add to it.
namespace buoyd::tables {

/// Takes the comments and the rows of units that follow the header out of `rows`, and a row of units above it out of
/// its titles. `has_row` reads on until `rows` has that index, if it can.
void take_rows_of_units(TableHeader& header, std::deque<CsvRow>& rows, const std::function<bool(std::size_t)>& has_row);

/// Finds the columns that only their cells give away: a clock, AM or PM, Unix time, a zone, a unit.
void learn_from_first_row(TableHeader& header, const CsvRow& row);

/// The doubts that a line among or below the rows casts on the units in which they are read.
[[nodiscard]] std::vector<std::string> doubts_about_units(const TableHeader& header, const CsvRow& line);

}  // namespace buoyd::tables
