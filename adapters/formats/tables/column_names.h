#pragma once

#include "formats/tables/table_header.h"

namespace buoyd::tables {

/// What a column's name says that it holds.
struct ColumnName {
  ColumnMeaning meaning{};
  int rank = 0;                   ///< Of two columns for one quantity, the lower rank is taken.
  std::string unit{};             ///< The end of a name such as `hs_ft`.
  std::string point{};            ///< The number after the name, where a file has a column for each of several points.
  std::string unknown_end{};      ///< The end of a name such as `hs_swell`, which is then not the quantity itself.
  std::string_view usual_unit{};  ///< Empty: ours. `?`: there is no usual one, so it must be stated.
  bool towards = false;           ///< A direction that is by custom given as going towards.
  bool is_own = false;            ///< One of our own names, which holds its unit.
};

/// Some names mean something only beside certain others, so it takes the whole header.
[[nodiscard]] ColumnName name_of_column(const Heading& heading, const TableHeader& header);

/// Whether the text is one of the names of a quantity, such as the `Hm0` in `Hs (Hm0)(m)`.
[[nodiscard]] bool is_quantity_name(std::string_view text);

/// Whether it could say which forecast a row is of.
[[nodiscard]] bool names_a_cycle(const Heading& heading);

}  // namespace buoyd::tables
