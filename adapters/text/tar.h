#pragma once

#include <map>
#include <string>
#include <string_view>

namespace buoyd::models {

/// The regular files of a tar archive, by name without folders. The views point into `bytes`.
/// Throws InputError if it is not a tar archive or is cut short.
[[nodiscard]] std::map<std::string, std::string_view> tar_members(std::string_view bytes, const std::string& source);

}  // namespace buoyd::models
