#pragma once

#include <vector>

#include "app/assessment/assessment_input.h"
#include "windows/observed.h"

/// When the record shows that work was possible.
namespace buoyd {

/// Those of the options, or else of the config, or else a default.
[[nodiscard]] std::vector<Activity> activities_to_assess(const AssessmentInput& input);

/// Only those in which it is known whether the step's limits held. Throws MissingInput if there are none.
[[nodiscard]] std::vector<Slot> slots_of(AssessmentInput& input, const Activity& activity, const ActivityStep& step);

/// For each day, whether the whole job could have been started on it. Unknown where missing or suspect data may hide
/// a start. Throws MissingInput.
[[nodiscard]] std::vector<Truth> workable_days(AssessmentInput& input, const Activity& activity,
                                               const std::vector<Period>& days);

}  // namespace buoyd
