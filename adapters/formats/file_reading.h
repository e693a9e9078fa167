#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "formats/common/format.h"

namespace buoyd {

/// One file, or the NDBC files that belong together, ready to be read. Readings may run side by side.
struct FileReading {
  std::vector<std::filesystem::path> files;
  /// Throws InputError.
  std::function<void(const BatchReceiver&)> read;
  const Format* format = nullptr;  ///< Null for NDBC's spectral files.
};

struct ReadingPlan {
  std::vector<FileReading> readings;
  std::vector<std::string> failures;  ///< Files that were named and cannot be read.
  std::vector<std::string> skipped;   ///< Files in a named folder that are not data, or that add nothing.
  ReadOptions options;
};

/// Recognises each file by its content, and looks through folders.
[[nodiscard]] ReadingPlan plan_reading(const std::vector<std::string>& paths, const ReadOptions& options = {});

}  // namespace buoyd
