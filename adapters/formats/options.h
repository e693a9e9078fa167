#pragma once

#include "formats/model_output.h"
#include "formats/tables/bulk_series.h"

namespace buoyd {

/// What the user has said about how files are to be read.
struct ReadOptions {
  models::Hints hints;
  tables::BulkOptions bulk;
  std::string open_meteo_model;
};

/// `dmy`, `mdy`, or empty for unknown. Throws UsageError.
[[nodiscard]] DateOrder date_order_named(std::string_view name);
/// `from` or `towards`. Throws UsageError.
[[nodiscard]] bool means_towards(std::string_view name);

}  // namespace buoyd
