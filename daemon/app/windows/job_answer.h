#pragma once

#include "app/windows/job_question.h"
#include "text/json.h"

namespace buoyd {

/// The answer in one sentence, what else bears on it, the table by hour, and the config text. It stores nothing.
[[nodiscard]] Json job_answer_json(const QueryContext& context, const Station& station, const JobQuestion& question);

}  // namespace buoyd
