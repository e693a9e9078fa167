#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/validation/no_pairs.h"

namespace buoyd {

struct PairRow : MatchedRecord {
  /// The forecast as it was corrected when its cycle arrived, from the past alone. There is none for the times before
  /// that, for a direction, for a hindcast, or until the model has enough history.
  ValidatedValues corrected{};
  bool buoy_estimated = false;  ///< Some value of the buoy's is estimated without a spectrum.
};

struct PairRequest {
  Period period{};
  LeadBin leads{};
  std::vector<Quantity> quantities{validated_quantities.begin(), validated_quantities.end()};
  std::size_t most_rows = std::numeric_limits<std::size_t>::max();
};

/// Every pair of one model at one station: those that `validate` takes its figures from.
struct ModelPairs {
  std::string station;
  std::string model;
  std::vector<PairRow> rows{};  ///< By time, and then by cycle.
  std::optional<NoPairs> no_pairs{};
};

/// Throws NotFound for an unknown model, and UsageError past `most_rows`.
[[nodiscard]] ModelPairs load_pair_rows(const QueryContext& context, const Station& station, const std::string& model,
                                        const PairRequest& request);

/// Names with commas between. Throws UsageError for one that is not validated.
[[nodiscard]] std::vector<Quantity> parse_validated_quantities(std::string_view list);

}  // namespace buoyd
