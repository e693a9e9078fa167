#pragma once

#include "data/batch.h"
#include "text/dates.h"

namespace buoyd::tables {

struct BulkOptions {
  DateOrder date_order = DateOrder::unknown;
  std::vector<std::string> skipped_columns;
  std::string point;  ///< Where columns are numbered by point; the first by default.
};

/// CSV of bulk parameters, from a model or a site's own buoy. Wave parameters become records, and the other columns
/// reports. Bad rows are named and skipped; an unknown column or unit is an InputError.
[[nodiscard]] Batch parse_bulk_series(std::string_view text, const std::string& source, const BulkOptions& options);

}  // namespace buoyd::tables
