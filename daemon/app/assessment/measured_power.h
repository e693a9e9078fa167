#pragma once

#include <vector>

#include "app/assessment/topic_result.h"
#include "assessment/performance.h"

/// What `production` and `operations` share.
namespace buoyd {

/// The one that the options give, or else the station's; null if there is none.
[[nodiscard]] const PowerMatrix* matrix_of(const AssessmentInput& input);

/// In the input's period. It is the station's own even where the sea is a hindcast's.
[[nodiscard]] Series stored_power(const AssessmentInput& input);

/// Adds capture widths, the measured power matrix, annual energy and availability. There must be a pair.
void add_performance(TopicResult& result, AssessmentInput& input, const std::vector<PowerPair>& pairs);

/// Warns where the power is so far from the expected that its unit or its sign may be wrong.
void check_power_scale(TopicResult& result, const std::vector<PowerPair>& pairs);

[[nodiscard]] inline std::optional<double> in_percent(std::optional<double> share) {
  return share ? std::optional{100 * *share} : std::nullopt;
}

}  // namespace buoyd
