#pragma once

#include "data/quality_limits.h"
#include "text/toml_section.h"

namespace buoyd {

/// `[station.quality]`, with a table inside it for each quantity whose limits are changed.
[[nodiscard]] QualityLimits read_quality(const TomlSection& section);

}  // namespace buoyd
