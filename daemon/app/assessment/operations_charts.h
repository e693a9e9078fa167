#pragma once

#include "app/assessment/operations_record.h"
#include "app/assessment/topic_result.h"

namespace buoyd {

/// The sea, the device's power and the coverage through the period. A gap in the data is a gap in the chart.
void add_operations_charts(TopicResult& result, OperationsRecord& record, const Table& days,
                           std::optional<double> usual_height_m);

}  // namespace buoyd
