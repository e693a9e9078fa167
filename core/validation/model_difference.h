#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "validation/skill.h"

namespace buoyd {

/// One figure of two models. The difference is the first's minus the second's.
struct FigureDifference {
  double first = 0;
  double second = 0;
  std::optional<ConfidenceInterval> interval{};  ///< 95%, of the difference.
};

struct ModelDifference {
  std::size_t times = 0;
  Period period{};
  FigureDifference bias{};
  FigureDifference rmse{};
};

/// Compares two models' pairs with one buoy, on only the times that both have; nothing if there is none. Where a model
/// has several pairs for a time, the last counts.
///
/// The bootstrap draws the same blocks of 4 to 30 days for both models, so the weather that they share cancels out. The
/// intervals are too narrow if the errors' difference persists for much of a block.
[[nodiscard]] std::optional<ModelDifference> difference_between(Quantity quantity, std::vector<Pair> first,
                                                                std::vector<Pair> second, std::uint64_t seed = 1);

}  // namespace buoyd
