#pragma once

#include <filesystem>

/// Whether a file in a watched folder is ready to be read.
namespace buoyd::folder {

/// Hidden, or named like `.tmp` or `.part`.
[[nodiscard]] bool is_temporary(const std::filesystem::path& file);

/// Linux grants a read lease only on a file that nobody has open for writing. Where leases are not allowed, as on
/// another user's file, this says no, and the settling time has to do.
[[nodiscard]] bool is_being_written(const std::filesystem::path& file);

}  // namespace buoyd::folder
