#pragma once

#include "app/common/query_context.h"
#include "rules/condition.h"

namespace buoyd {

/// A `forecast_max` or `forecast_min` term, from the first model that has its quantity. Nothing if that forecast is
/// stale. One that does not cover the whole span is suspect, so it can fire an alert but not resolve one.
[[nodiscard]] std::optional<Reading> read_forecast_extreme(const QueryContext& context, const Station& station,
                                                           const Term& term);

}  // namespace buoyd
