#pragma once

#include "app/common/query_context.h"
#include "store/forecasts.h"

namespace buoyd {

/// Those of the config in its order, then any others in the store.
[[nodiscard]] std::vector<std::string> models_of(const QueryContext& context, const Station& station);
/// Throws NotFound, naming the models that there are.
[[nodiscard]] store::ModelKey model_named(const QueryContext& context, const Station& station, const std::string& name);

}  // namespace buoyd
