#pragma once

#include "formats/file_reading.h"
#include "formats/ndbc/roles.h"

namespace buoyd {

/// What the first rows of one of NDBC's spectral files show.
struct SpectralFileInfo {
  std::filesystem::path path;
  ndbc::RoleGuess role;
  bool realtime = false;
  std::size_t bands = 0;
  Time first_row;
};

[[nodiscard]] SpectralFileInfo describe_spectral_file(const std::filesystem::path& path, std::string_view first_text);

/// Gives each density file the direction files of its period, so that years can be read one at a time.
/// A direction file that no density file takes is added to `failures`.
[[nodiscard]] std::vector<FileReading> group_spectral_files(const std::vector<SpectralFileInfo>& files,
                                                            std::vector<std::string>& failures);

}  // namespace buoyd
