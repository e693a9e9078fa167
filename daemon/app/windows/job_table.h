#pragma once

#include "app/windows/job_starts.h"
#include "text/json.h"

namespace buoyd {

/// The traffic-light table, day by day in the station's time zone: a row for each start that was asked about, and then
/// for each hour until a job from the last of them ends. Each different limit has a column.
[[nodiscard]] Json job_table_json(const QueryContext& context, const Station& station, const Activity& activity,
                                  const RatedPlan& rated);

}  // namespace buoyd
