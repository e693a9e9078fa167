#pragma once

#include <map>

#include "data/batch.h"
#include "formats/tables/time_table.h"

namespace buoyd::tables {

/// One row in our units, with its flags applied. Measured power is not among its values.
struct TableRow {
  Time time{};
  std::optional<Time> cycle{};
  ReportKind report_kind = ReportKind::partial;
  Values values{};
  std::optional<double> tm01_s{};
  Flag flag = Flag::not_evaluated;
  bool is_estimated = false;
  bool height_is_h13 = false;
  std::size_t line = 0;
};

/// What reading one table found, beside its rows.
struct TableSummary {
  std::vector<std::string> remarks{};
  std::map<std::optional<Time>, SkippedRows> problems{};  ///< By the cycle of the rows.
  bool has_cycles = false;
  std::string station{};  ///< If the table names one.
  std::size_t empty_rows = 0;
};

struct RowReceivers {
  std::function<void(const TableRow&)> row;
  std::function<void(Time, double kw)> power;
};

/// Gives the rows in the file's order. Throws InputError, even after the last of them, if the table is refused.
[[nodiscard]] TableSummary read_rows(const OpenText& open, const std::string& source, const BulkOptions& options,
                                     const RowReceivers& receive);

}  // namespace buoyd::tables
