#pragma once

#include "app/assessment/assessment_input.h"

namespace buoyd {

/// Every topic that the record allows, as one HTML page that needs nothing beside it. Text and tables are plain HTML;
/// the charts are drawn by the dashboard's own code, which the page carries. Throws MissingInput for an empty record.
[[nodiscard]] std::string report_html(AssessmentInput& input);

}  // namespace buoyd
