#pragma once

#include "formats/model_output.h"

namespace buoyd::models {

[[nodiscard]] bool is_swan(std::string_view first_text);

/// SWAN's spectra over frequency, or over frequency and direction. A stationary run's record has the time `no_time`.
[[nodiscard]] Batch parse_swan(std::string_view text, const std::string& source, const Hints& hints);

}  // namespace buoyd::models
