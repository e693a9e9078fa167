#pragma once

#include <array>

#include "formats/ndbc/band_table.h"

namespace buoyd::ndbc {

/// By `Role`. Only the density is required.
using SpectralSet = std::array<std::optional<BandTable>, role_count>;

/// Joins the files by time. A record has directions only where all four direction files have its row.
/// `first` and `count` pick rows of the density; the files' bad rows are reported with the first.
[[nodiscard]] Batch join_spectra(const SpectralSet& tables, std::size_t first = 0, std::size_t count = SIZE_MAX);

/// The letter in an archive file's name, as in `41010w2019.txt.gz`, and the extension of a realtime file.
struct SpectralFile {
  Role role;
  char letter;
  std::string_view folder;
  std::string_view extension;
};
constexpr std::array<SpectralFile, role_count> spectral_files{{{Role::density, 'w', "swden", "data_spec"},
                                                               {Role::alpha1, 'd', "swdir", "swdir"},
                                                               {Role::alpha2, 'i', "swdir2", "swdir2"},
                                                               {Role::r1, 'j', "swr1", "swr1"},
                                                               {Role::r2, 'k', "swr2", "swr2"}}};

}  // namespace buoyd::ndbc
