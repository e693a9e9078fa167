#pragma once

#include <span>

#include "text/csv.h"

/// What the text in and around a power matrix says of its units.
namespace buoyd::tables {

/// What turns the cells into kW. `w/ PTO losses` states no unit. Nor does a rating such as `0.3 MW`, but where nothing
/// else does, the cells are in its unit if that brings the largest of them nearer to it.
[[nodiscard]] double matrix_scale_to_kw(std::span<const CsvRow> rows, double largest_cell);

/// What turns the heights into metres: from `Hs (ft)` or `Heights in feet`.
[[nodiscard]] double matrix_scale_to_m(std::span<const CsvRow> rows);

}  // namespace buoyd::tables
