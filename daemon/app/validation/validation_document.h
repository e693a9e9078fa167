#pragma once

#include "app/common/document.h"
#include "app/validation/validation.h"

namespace buoyd {

/// One result in full, or several side by side. The JSON has the first in full either way.
[[nodiscard]] Document validation_document(const QueryContext& context, const std::vector<Validation>& results);

}  // namespace buoyd
