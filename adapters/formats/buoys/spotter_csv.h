#pragma once

#include <set>
#include <string>
#include <string_view>

#include "formats/common/format.h"

namespace buoyd::buoys {

/// A download from Sofar's dashboard: with a column for each band (`f_0`, `f_1`), or since February 2025 with a list in
/// each cell, or without spectra. A bad row is named and skipped. Where a column names each row's buoy, `point` chooses
/// one.
[[nodiscard]] Batch parse_spotter_csv(std::string_view text, const std::string& source, const std::string& point = "");

/// The ids in that column, in lower case. None if the file, whose first text is `start`, has no such column.
[[nodiscard]] std::set<std::string> spotter_ids_in_csv(const Input& input, std::string_view start);

}  // namespace buoyd::buoys
