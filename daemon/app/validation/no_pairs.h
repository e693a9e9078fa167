#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/common/query_context.h"
#include "text/json.h"
#include "validation/pairs.h"

namespace buoyd {

/// With `neither`, both sides have values, but not of the same times or quantities.
enum class MissingSide : std::uint8_t { buoy, model, both, neither };

struct NoPairs {
  MissingSide missing = MissingSide::both;
  std::string reason{};  ///< Whole sentences.
};

/// Why the model and the buoy have no pair in the period at these leads.
[[nodiscard]] NoPairs explain_no_pairs(const QueryContext& context, const Station& station, const std::string& model,
                                       Period period, LeadBin leads);

/// Null where there are pairs.
[[nodiscard]] Json no_pairs_json(const std::optional<NoPairs>& no_pairs);

}  // namespace buoyd
