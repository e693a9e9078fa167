#pragma once

#include <string>
#include <vector>

#include "app/common/query_context.h"
#include "validation/calibration.h"

namespace buoyd {

/// Saves the fits that converged, and computes the model's stored estimates again. It takes its own transactions.
void apply_calibration(const QueryContext& context, const Station& station, const std::string& model,
                       const std::vector<MonthFit>& fits);

}  // namespace buoyd
