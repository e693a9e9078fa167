#pragma once

#include <filesystem>
#include <string>

#include "sources/source.h"

namespace buoyd {

/// One of the user's own model runs, in any format that `import` reads. Its cycle is its first time, unless it states
/// one or the model is a hindcast.
/// The whole run or nothing: one with a bad row is as likely half-written as wrong. Throws InputError.
[[nodiscard]] Batch read_run(const std::filesystem::path& file, const std::string& name, const ModelSettings& model,
                             const StoredStationInfo& station, Time now);

}  // namespace buoyd
