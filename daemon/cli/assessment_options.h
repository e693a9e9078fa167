#pragma once

#include "app/assessment/assessment_input.h"
#include "cli/common.h"

/// What `assess` and `report` share.
namespace buoyd {

/// Each belongs to the topics that list it.
[[nodiscard]] std::vector<Option> topic_options();

[[nodiscard]] AssessmentOptions assessment_options_from(const Arguments& arguments, const QueryContext& context,
                                                        const Station& station);

}  // namespace buoyd
