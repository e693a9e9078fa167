#pragma once

#include "app/common/query_context.h"

namespace buoyd {

/// Queues new and revised sea states for the data sinks, and after a new latest one the rolling figures and validation
/// ratios. Call it inside the transaction that stored them.
void stream_data(const QueryContext& context, const Station& station, const std::vector<SeaState>& changed);

}  // namespace buoyd
