#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "sources/source.h"

namespace buoyd {

/// The user's own model runs in one file, in any format that `import` reads: one run, or one for each cycle of a table,
/// newest first. A run's cycle is its first time, unless it states one or the model is a hindcast.
/// Throws InputError, also for a bad row of no known cycle: such a file is as likely half-written as wrong.
[[nodiscard]] std::vector<Batch> read_runs(const std::filesystem::path& file, const std::string& name,
                                           const ModelSettings& model, const StoredStationInfo& station, Time now);

/// Stores each run whole or not at all. Returns why the first that was refused was, or empty.
Task<std::string> store_runs(Poll& poll, std::vector<Batch>& runs);

}  // namespace buoyd
