#pragma once

#include "query/forecasts.h"
#include "views/document.h"

namespace buoyd {

[[nodiscard]] Json model_status_json(const Scope& scope, const ModelStatus& status);

/// A model's newest forecast of the quantities, raw beside corrected, from its cycle on.
[[nodiscard]] Document forecast_document(const Scope& scope, const Station& station, const std::string& model,
                                         const std::vector<Quantity>& quantities);

}  // namespace buoyd
