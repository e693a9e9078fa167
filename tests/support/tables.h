#pragma once

#include "formats/tables/bulk_series.h"
#include "support/basics.h"

namespace buoyd::test {

/// The first batch of a table, read as `buoy.csv`.
inline Batch table_of(const std::string& text, const BulkOptions& options = {}) {
  return tables::parse_bulk_series(text, "buoy.csv", options).front();
}

inline BulkOptions with_columns(std::vector<ColumnMapping> columns, std::string timezone = "") {
  return {DateOrder::unknown, {}, "", false, std::move(columns), std::move(timezone)};
}

inline BulkOptions with_point(std::string point) {
  return {DateOrder::unknown, {}, std::move(point)};
}

inline std::string remarks_of(const Batch& batch) {
  return join(batch.remarks, "\n");
}

}  // namespace buoyd::test
