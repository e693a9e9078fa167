#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "rules/alert.h"

/// Finds rules that are well formed but cannot do what their author meant.
namespace buoyd {

struct ValueRange {
  double min = std::numeric_limits<double>::lowest();
  double max = std::numeric_limits<double>::max();
};
/// The values that a usable measurement of a quantity can have.
using RangeOf = std::function<ValueRange(Quantity)>;

/// False only where no readings can make the condition true. It knows each term's range, that a value and a mean lie
/// between the `min` and `max` around them, and that old waves have no value.
[[nodiscard]] bool can_hold(const Condition& condition, const RangeOf& range_of);

/// Says if the rule can never fire, can never resolve, or has a `clear` that overlaps its `when`; otherwise empty.
[[nodiscard]] std::string flaw_of(const Rule& rule, const RangeOf& range_of);

}  // namespace buoyd
