#pragma once

#include "app/common/query_context.h"
#include "rules/observations.h"

namespace buoyd {

/// The measurements that it takes to read the condition at any time in the period.
[[nodiscard]] Observations load_observations(const QueryContext& context, const Station& station,
                                             const Condition& condition, Period period);

}  // namespace buoyd
