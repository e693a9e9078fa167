#pragma once

#include "data/batch.h"
#include "formats/common/options.h"

namespace buoyd::tables {

/// CSV of bulk parameters, from a model or a site's own buoy. Wave parameters become records, and the other columns
/// reports. Bad rows are named and skipped. Throws InputError for a table that could be read in two ways.
///
/// The first batch has the remarks. Each kind of report has a batch of its own, and so has each cycle, oldest first.
[[nodiscard]] std::vector<Batch> parse_bulk_series(std::string_view text, const std::string& source,
                                                   const BulkOptions& options);

}  // namespace buoyd::tables
