#pragma once

#include "app/assessment/assessment_input.h"

namespace buoyd {

/// Every topic that the record allows, as one HTML page. Throws MissingInput for an empty record.
[[nodiscard]] std::string report_html(AssessmentInput& input);

/// The topic `operations` as a page for a client or a funder. Throws MissingInput for a period without data.
[[nodiscard]] std::string operations_report_html(AssessmentInput& input);

}  // namespace buoyd
