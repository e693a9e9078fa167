#pragma once

#include "data/batch.h"
#include "formats/ndbc/layout.h"

namespace buoyd::ndbc {

/// Standard meteorological data, continuous wind, or the realtime wave summary.
[[nodiscard]] bool is_met(const Header& header);
[[nodiscard]] bool is_wave_summary(const Header& header);

/// Wind, weather and reported waves from any era's layout. Bad rows are named and skipped.
/// Throws InputError if the text is not such a file.
[[nodiscard]] Batch parse_met(std::string_view text, const std::string& source);

}  // namespace buoyd::ndbc
