#pragma once

#include "formats/tables/column_names.h"
#include "formats/tables/flag_columns.h"
#include "text/written_units.h"

namespace buoyd::tables {

/// A column of numbers, and how they become ours.
struct ValueColumn {
  std::size_t index = 0;
  ColumnName name{};
  WrittenUnit unit{};
  std::string doubt{};  ///< What is unclear about it, with the option that settles that. Empty if nothing is.
  std::vector<FlagColumn> flags{};
  bool is_bare_speed = false;  ///< Taken for a current, although it does not say so.

  [[nodiscard]] Quantity quantity() const { return name.meaning.quantity; }
  [[nodiscard]] ColumnRole role() const { return name.meaning.role; }

  /// Nothing for a number that loggers write for "no value".
  /// Throws an InputError with the bare cause for one that the quantity cannot be.
  [[nodiscard]] std::optional<double> convert(double written) const;
};

/// The user's word counts first, then the heading and the row of units, then the titles.
/// Nothing for a column that holds no quantity.
[[nodiscard]] std::optional<ValueColumn> value_column(const TableHeader& header, std::size_t index);

}  // namespace buoyd::tables
