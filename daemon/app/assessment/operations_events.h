#pragma once

#include "app/assessment/operations_record.h"
#include "app/assessment/topic_result.h"

/// The parts of `assess operations` that list what happened. Each adds a sentence and a table.
namespace buoyd {

/// The height over which the sea counts as a storm.
[[nodiscard]] double storm_threshold_m(const AssessmentInput& input);

void add_period_storms(TopicResult& result, OperationsRecord& record);
void add_period_alerts(TopicResult& result, const OperationsRecord& record);
void add_data_gaps(TopicResult& result, OperationsRecord& record);

}  // namespace buoyd
