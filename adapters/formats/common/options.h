#pragma once

#include "formats/common/model_output.h"
#include "text/dates.h"

namespace buoyd {

/// The user's word on what a column holds.
struct ColumnMapping {
  std::string column;
  std::string meaning;  ///< `QUANTITY` or `QUANTITY:UNIT`.
};

/// How a CSV file of bulk parameters is to be read.
struct BulkOptions {
  DateOrder date_order = DateOrder::unknown;
  std::vector<std::string> skipped_columns;
  std::string point;                 ///< Where columns are numbered by point; the first by default.
  bool cycle_is_first_time = false;  ///< A table that states no cycle is a forecast from its first time.
  std::vector<ColumnMapping> columns{};
  std::string timezone{};  ///< Of times that state none. Empty: UTC.
};

/// What the user has said about how files are to be read.
struct ReadOptions {
  models::PointOptions hints;
  BulkOptions bulk;
};

/// `dmy`, `mdy`, or empty for unknown. Throws UsageError.
[[nodiscard]] DateOrder date_order_named(std::string_view name);
/// Throws UsageError for an unknown quantity or unit.
[[nodiscard]] ColumnMapping column_mapping(std::string column, std::string meaning);

/// `from` or `towards`. Throws UsageError.
[[nodiscard]] bool means_towards(std::string_view name);

}  // namespace buoyd
