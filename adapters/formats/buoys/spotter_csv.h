#pragma once

#include <string>
#include <string_view>

#include "data/batch.h"

namespace buoyd::buoys {

/// A download from Sofar's dashboard: with a column for each band (`f_0`, `f_1`), or since February 2025 with a list in
/// each cell, or without spectra. A bad row is named and skipped.
[[nodiscard]] Batch parse_spotter_csv(std::string_view text, const std::string& source);

}  // namespace buoyd::buoys
