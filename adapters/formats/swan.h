#pragma once

#include "formats/common/model_output.h"

namespace buoyd::models {

/// SWAN's spectra over frequency, or over frequency and direction. A stationary run's record has the time `no_time`.
[[nodiscard]] Batch parse_swan(std::string_view text, const std::string& source, const PointOptions& options);

}  // namespace buoyd::models
