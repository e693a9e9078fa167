#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "sources/source.h"

namespace buoyd::folder {

/// A file is taken once nothing has it open for writing and it has been left alone for the `settle` time, and again
/// whenever it changes.
[[nodiscard]] std::unique_ptr<Feed> model_feed(const ModelSettings& model, const std::filesystem::path& path,
                                               Duration settle);

struct WatchedFolder {
  std::filesystem::path path{};
  Duration settle{};
  std::vector<std::string> patterns{};  ///< Like `*.spt`, in lower case. None: every file.
  ReadOptions reading{};
};

/// The same for measurements, also in the folders below. A text file that keeps growing is a log, and is followed up
/// to its last whole line.
[[nodiscard]] std::unique_ptr<Feed> observation_feed(const WatchedFolder& folder);

}  // namespace buoyd::folder
