#pragma once

#include "app/common/document.h"
#include "app/forecast/forecasts.h"

namespace buoyd {

[[nodiscard]] Json model_status_json(const QueryContext& context, const ModelStatus& status);

/// A model's newest forecast of the quantities, raw beside corrected, from its cycle on.
[[nodiscard]] Document forecast_document(const QueryContext& context, const Station& station, const std::string& model,
                                         const std::vector<Quantity>& quantities);

}  // namespace buoyd
