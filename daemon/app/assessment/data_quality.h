#pragma once

#include "app/assessment/topic_result.h"

/// The parts of the report that say how far its data can be trusted. Each throws MissingInput.
namespace buoyd {

/// How much of each month was observed, and what the quality checks made of the records.
[[nodiscard]] TopicResult data_coverage(AssessmentInput& input);

/// The station's models against its buoy; for a hindcast, that model alone.
[[nodiscard]] TopicResult model_validation(AssessmentInput& input);

}  // namespace buoyd
