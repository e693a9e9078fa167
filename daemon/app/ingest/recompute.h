#pragma once

#include <optional>
#include <vector>

#include "app/common/query_context.h"

namespace buoyd {

/// Computes every derived value of the stations again, with `depth_m` if that is given. It takes its own transactions.
void recompute_stations(const QueryContext& context, const std::vector<Station>& stations,
                        std::optional<double> depth_m);

}  // namespace buoyd
