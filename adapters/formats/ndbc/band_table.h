#pragma once

#include <span>

#include "data/batch.h"
#include "formats/ndbc/layout.h"

namespace buoyd::ndbc {

/// Which of the five spectral files a table is.
enum class Role : std::uint8_t { density, alpha1, alpha2, r1, r2 };
constexpr std::size_t role_count = 5;

/// One spectral file: a value for each time and band, NaN where it is missing.
struct BandTable {
  struct Row {
    Time time;
    Grid grid;
    std::size_t offset;
  };
  std::string source;
  bool realtime = false;
  std::optional<Role> stated_role;  ///< Realtime headers say; yearly ones are all alike.
  std::vector<Row> rows;            ///< Oldest first, each time once.
  std::vector<float> values;
  SkippedRows problems;

  [[nodiscard]] std::span<const float> values_of(const Row& row) const {
    return {&values[row.offset], row.grid->size()};
  }
};

[[nodiscard]] bool is_spectral(const Header& header);

/// Reads a realtime or yearly file of any era; the bands may change along the way. Bad rows are named and skipped.
/// Throws InputError if the text is not such a file.
[[nodiscard]] BandTable parse_band_table(std::string_view text, const std::string& source);

}  // namespace buoyd::ndbc
