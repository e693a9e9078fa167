#pragma once

#include "formats/common/model_output.h"
#include "text/dates.h"

namespace buoyd {

/// How a CSV file of bulk parameters is to be read.
struct BulkOptions {
  DateOrder date_order = DateOrder::unknown;
  std::vector<std::string> skipped_columns;
  std::string point;                 ///< Where columns are numbered by point; the first by default.
  bool cycle_is_first_time = false;  ///< A table that states no cycle is a forecast from its first time.
};

/// What the user has said about how files are to be read.
struct ReadOptions {
  models::PointOptions hints;
  BulkOptions bulk;
};

/// `dmy`, `mdy`, or empty for unknown. Throws UsageError.
[[nodiscard]] DateOrder date_order_named(std::string_view name);
/// `from` or `towards`. Throws UsageError.
[[nodiscard]] bool means_towards(std::string_view name);

}  // namespace buoyd
