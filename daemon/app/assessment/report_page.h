#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "app/assessment/assessment_input.h"
#include "app/common/document.h"

/// The HTML that the reports share. Each function takes plain text, unless it says otherwise.
namespace buoyd {

[[nodiscard]] std::string escaped(std::string_view text);
/// `kind` is their CSS class.
[[nodiscard]] std::string paragraphs(const std::vector<std::string>& sentences, std::string_view kind);
/// The table must have a row.
[[nodiscard]] std::string table_html(const Table& table);

/// A whole page around `body`, which is HTML with a `data-place` for each of the charts. It needs nothing beside it:
/// the charts are drawn by the dashboard's own code, which the page carries.
[[nodiscard]] std::string report_page(const AssessmentInput& input, std::string_view kind, std::string_view basis,
                                      std::string_view body, const Json& charts);

}  // namespace buoyd
