#pragma once

#include "data/quantity.h"
#include "formats/tables/time_table.h"

namespace buoyd::tables {

/// What a column holds, and how its numbers become ours: `value * scale + offset`.
struct ColumnMeaning {
  Quantity quantity;
  double scale = 1;
  double offset = 0;
  std::string point;  ///< The number after the name, where a file has a column for each of several points.
};

/// Nothing for a column that is known and of no use here. Throws an InputError, with the bare cause and what is
/// accepted, for an unknown name or unit.
[[nodiscard]] std::optional<ColumnMeaning> meaning_of(const Heading& heading);

}  // namespace buoyd::tables
