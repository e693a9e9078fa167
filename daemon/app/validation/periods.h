#pragma once

#include <optional>
#include <string>

#include "base/time.h"
#include "text/json.h"

/// Every table and chart of a validation says what period it covers.
namespace buoyd {

/// Makes `covered` take in `more` as well.
void widen(std::optional<Period>& covered, std::optional<Period> more);

/// `2022-09-12 to 2022-09-19`, or `no pairs`.
[[nodiscard]] std::string covered_dates(std::optional<Period> covered);

/// `from` and `to`, which are null if nothing is covered.
[[nodiscard]] Json covered_json(std::optional<Period> covered);

}  // namespace buoyd
