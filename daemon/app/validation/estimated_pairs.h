#pragma once

#include <span>
#include <string>
#include <vector>

#include "app/common/query_context.h"
#include "validation/pairs.h"

/// Pairs in which a value is estimated by a ratio, or is H1/3 in place of Hm0.
namespace buoyd {

/// One for each side that has such values, with their share of the pairs.
[[nodiscard]] std::vector<std::string> estimated_pair_warnings(std::span<const MatchedRecord> matches);

/// Whether the nowcast's pairs of the quantity hold any, in the window that ends now.
[[nodiscard]] bool recent_pairs_hold_estimates(const QueryContext& context, const Station& station,
                                               const std::string& model, Quantity quantity, Duration length);

}  // namespace buoyd
