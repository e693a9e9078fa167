#pragma once

#include "data/batch.h"
#include "formats/common/options.h"

namespace buoyd::tables {

/// CSV of bulk parameters, from a model or a site's own buoy. Wave parameters become records, and the other columns
/// reports. Bad rows are named and skipped; an unknown column or unit is an InputError.
///
/// The first batch is the file's. With a cycle column it holds only the remarks and the bad rows of no known cycle, and
/// a batch for each cycle follows, oldest first.
[[nodiscard]] std::vector<Batch> parse_bulk_series(std::string_view text, const std::string& source,
                                                   const BulkOptions& options);

}  // namespace buoyd::tables
