#pragma once

#include "app/common/document.h"
#include "app/validation/validation.h"

namespace buoyd {

/// A sentence to quote, such as `gfs gives 9% less power than the buoy (164 pairs).`
[[nodiscard]] std::string verdict_of(const QueryContext& context, const Validation& result);

[[nodiscard]] Json skill_json(const Skill& skill);
[[nodiscard]] Json validation_json(const QueryContext& context, const Validation& result);

/// One result in full, or several side by side. The JSON has the first in full either way.
[[nodiscard]] Document validation_document(const QueryContext& context, const std::vector<Validation>& results);

}  // namespace buoyd
