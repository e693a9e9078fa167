#pragma once

#include "app/ingest/ingest.h"

namespace buoyd {

/// What one poll brought.
struct PollResult {
  IngestCounts records;
  IngestCounts reports;
  SkippedRows problems;
  std::vector<std::string> remarks;  ///< What the readers of measurements chose for the user.
  std::size_t in_future = 0;
  std::string error;
  bool failed = false;    ///< As a whole. Otherwise an error is about a part of it.
  bool refused = false;   ///< The server asks to be left alone.
  bool unstored = false;  ///< The error is the store's, and not the server's.
  std::optional<Duration> retry_after;
  bool not_found = false;  ///< The error is that the provider has no such files.
  std::vector<std::pair<std::string, Period>> lacking;
};

}  // namespace buoyd
