#pragma once

#include "app/assessment/assessment_input.h"
#include "cli/common.h"

/// What `assess` and `report` share.
namespace buoyd {

/// Each belongs to the topics that list it.
[[nodiscard]] std::vector<Option> topic_options();

/// The first of the models that has a hindcast there.
[[nodiscard]] std::optional<std::string> hindcast_at(const CommandContext& command, const Station& station,
                                                     const std::vector<std::string>& models);

[[nodiscard]] AssessmentOptions assessment_options_from(const Arguments& arguments, const CommandContext& command,
                                                        const Station& station);

}  // namespace buoyd
