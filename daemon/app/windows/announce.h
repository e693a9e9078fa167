#pragma once

#include "app/common/query_context.h"

namespace buoyd {

/// Announces what has changed in the station's weather windows. Call it inside a transaction.
/// Returns when time alone could next make a difference.
Time watch_windows(const QueryContext& context, const Station& station);

}  // namespace buoyd
