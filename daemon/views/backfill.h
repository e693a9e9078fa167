#pragma once

#include "service/poller.h"
#include "views/document.h"

namespace buoyd {

/// What the feeds of one backfill brought together.
struct Backfilled {
  IngestCounts records;
  IngestCounts reports;
  Problems problems;
  std::vector<std::pair<std::string, Period>> lacking;
  std::vector<std::string> absences;  ///< Of live files, as a retired station has none.
  std::vector<std::string> failures;

  void add(const Harvest& harvest);
};

[[nodiscard]] Json counts_json(std::string_view kind, const IngestCounts& counts);
[[nodiscard]] Table counts_table(std::string title, const IngestCounts& records, const IngestCounts& reports);

[[nodiscard]] Document backfill_document(const Scope& scope, const Station& station, const std::string& model,
                                         const Backfilled& result);

}  // namespace buoyd
