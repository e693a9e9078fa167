#pragma once

#include <span>

#include "data/quality_limits.h"
#include "data/record.h"
#include "data/report.h"

namespace buoyd {

/// Sets the flags and reasons of one station's states and reports. Both must be in time order, and the reports of one
/// time in the order of their kinds. The tests go by time, not by row count. They look back `limits.memory()`, never
/// forward, and never at earlier flags, so the result does not depend on the order in which the rows arrived.
void check_quality(std::span<SeaState> states, std::span<Report> reports, const QualityLimits& limits);

/// For a station without reports.
inline void check_quality(std::span<SeaState> states, const QualityLimits& limits) {
  check_quality(states, {}, limits);
}

}  // namespace buoyd
