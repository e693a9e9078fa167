#pragma once

#include "app/ingest/station_lists.h"
#include "service/runtime.h"

namespace buoyd {

/// Every provider's lists, on a loop of its own. For a command.
[[nodiscard]] FetchedDirectory download_directory(const Config& config);

/// Gives stations the names and positions that they lack. Never throws: the data matter more than the names.
Task<> name_stations(Runtime& runtime);

}  // namespace buoyd
