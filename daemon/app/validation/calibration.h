#pragma once

#include <string>
#include <vector>

#include "app/common/document.h"
#include "app/common/query_context.h"
#include "store/forecasts.h"
#include "validation/calibration.h"

namespace buoyd {

/// The station and the model are empty for a fit to files alone.
struct ModelFit {
  std::string station;
  std::string model;
  std::vector<MonthFit> months;
};

/// Fits to the model's hindcast and the first day of each forecast, where they have both a spectrum and partitions.
[[nodiscard]] std::vector<MonthFit> calibrate_stored(const QueryContext& context, const store::ModelKey& model,
                                                     Period period);
/// Throws InputError if no month was fitted.
[[nodiscard]] Document calibration_document(const std::vector<ModelFit>& fits, bool saved);

}  // namespace buoyd
