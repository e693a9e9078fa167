#pragma once

#include "query/validation.h"
#include "views/document.h"

namespace buoyd {

/// A sentence to quote, such as `gfs gives 9% less power than the buoy (164 pairs).`
[[nodiscard]] std::string verdict_of(const Scope& scope, const Validation& result);

[[nodiscard]] Json skill_json(const Skill& skill);
[[nodiscard]] Json validation_json(const Scope& scope, const Validation& result);

/// One result in full, or several side by side. The JSON has the first in full either way.
[[nodiscard]] Document validation_document(const Scope& scope, const std::vector<Validation>& results);

}  // namespace buoyd
