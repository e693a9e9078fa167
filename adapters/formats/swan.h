#pragma once

#include "formats/common/options.h"

namespace buoyd::models {

/// SWAN's spectra over frequency, or over frequency and direction. A stationary run's record has the time `no_time`;
/// of one that lists its iterations, the last is taken.
[[nodiscard]] Batch parse_swan(std::string_view text, const std::string& source, const PointOptions& options);

/// SWAN's table of parameters. Without a header, `options` must name its columns by their numbers from 1.
[[nodiscard]] Batch parse_swan_table(std::string_view text, const std::string& source, const ReadOptions& options);

}  // namespace buoyd::models
