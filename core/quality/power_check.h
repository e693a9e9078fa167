#pragma once

#include <span>

#include "data/quality_limits.h"
#include "data/report.h"

namespace buoyd {

/// Sets the flags of a device's reports, which must be in time order. They are checked as any quantity is, except that
/// a flat line counts only above zero: a device at rest gives nothing, or draws the same little, for days.
void check_power(std::span<Report> reports, QualityLimits limits);

/// A flag of `check_power` depends only on the reports from this long before it.
[[nodiscard]] Duration power_check_memory(const QualityLimits& limits);

}  // namespace buoyd
