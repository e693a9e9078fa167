#pragma once

#include "app/validation/validation.h"
#include "text/json.h"

namespace buoyd {

/// A sample of the pairs of one quantity, and the course of its rolling ratio.
[[nodiscard]] Json pairs_json(const Validation& result, Quantity quantity, Duration window);

}  // namespace buoyd
