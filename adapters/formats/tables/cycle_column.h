#pragma once

#include "formats/common/options.h"
#include "formats/tables/time_table.h"

namespace buoyd::tables {

/// The column that gives each row's forecast cycle, in a table of several forecasts.
class CycleColumn {
 public:
  /// Throws InputError if two columns could be it.
  CycleColumn(const TimeTable& table, const BulkOptions& options);

  /// False too if it is skipped or holds no time, as in the export of a hindcast.
  [[nodiscard]] bool exists() const { return column_.has_value(); }
  /// Whether a column says which forecast a row is of, or how far into it, and so holds no quantity.
  [[nodiscard]] bool accounts_for(const Heading& heading) const;
  /// Nothing if the row's cannot be read.
  [[nodiscard]] std::optional<Time> of(const CsvRow& row) const;
  /// Throws an InputError with the bare cause if there is none, or if no forecast from it could hold the time.
  [[nodiscard]] Time required(const CsvRow& row, Time time) const;

 private:
  const TimeTable& table_;
  std::optional<std::size_t> column_;
};

/// Whether the user has said to leave the column out.
[[nodiscard]] bool is_skipped(const Heading& heading, const BulkOptions& options);

}  // namespace buoyd::tables
