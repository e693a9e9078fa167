#pragma once

#include <string>
#include <vector>

#include "sources/source.h"

/// Keys of `[[station.model]]` that several sources have.
namespace buoyd {

/// `point`, for a source that puts it in a URL. Empty if it is not given.
[[nodiscard]] std::string read_point_for_url(const TomlSection& section);

/// The optional keys of a source that brings the user's own files, followed by one of the source's own.
[[nodiscard]] std::vector<std::string> run_file_keys_and(const std::string& own_key);

/// Reads those that say how the files are to be read.
void read_run_file_keys(const TomlSection& section, ModelSettings& model);

}  // namespace buoyd
