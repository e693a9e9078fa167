#pragma once

#include "app/common/document.h"
#include "app/validation/validation.h"

namespace buoyd {

/// One result in full, or several side by side. The JSON has the first in full either way. The longest tables are
/// made only if they are the `wanted_table`.
[[nodiscard]] Document validation_document(const QueryContext& context, const std::vector<Validation>& results,
                                           std::string_view wanted_table = {});

}  // namespace buoyd
