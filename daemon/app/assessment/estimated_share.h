#pragma once

#include <string>

#include "app/assessment/assessment_input.h"

namespace buoyd {

/// How much of an assessed record is estimated from bulk values.
struct EstimatedShare {
  double share = 0;       ///< Of the sea states; the largest among Hm0, Te and J.
  std::string warning{};  ///< Empty if there is no estimate.
};

[[nodiscard]] EstimatedShare estimated_share_of(const AssessmentInput& input);

}  // namespace buoyd
