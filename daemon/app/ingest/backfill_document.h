#pragma once

#include "app/common/document.h"
#include "app/common/query_context.h"
#include "app/ingest/poll_result.h"

namespace buoyd {

/// What the feeds of one backfill brought together.
struct BackfillResult {
  IngestCounts records;
  IngestCounts reports;
  SkippedRows problems;
  std::vector<std::pair<std::string, Period>> lacking;
  std::vector<std::string> absences;  ///< Of live files, as a retired station has none.
  std::vector<std::string> failures;

  void add(const PollResult& poll_result);
};

[[nodiscard]] Json counts_json(std::string_view kind, const IngestCounts& counts);
[[nodiscard]] Table counts_table(std::string title, const IngestCounts& records, const IngestCounts& reports);

[[nodiscard]] Document backfill_document(const QueryContext& context, const Station& station, const std::string& model,
                                         const BackfillResult& result);

}  // namespace buoyd
