#pragma once

#include "study/finding.h"

/// The parts of the report that say how far its data can be trusted. Each throws MissingInput.
namespace buoyd {

/// How much of each month was observed, and what the quality checks made of the records.
[[nodiscard]] Finding data_coverage(Study& study);

/// The station's models against its buoy; for a hindcast, that model alone.
[[nodiscard]] Finding model_validation(Study& study);

}  // namespace buoyd
