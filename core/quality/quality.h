#pragma once

#include <span>

#include "data/quality_limits.h"
#include "data/record.h"

namespace buoyd {

/// Sets the flag and reason of each state. They must be in time order; the tests go by time, not by row count.
void check_quality(std::span<SeaState> states, const QualityLimits& limits);

}  // namespace buoyd
