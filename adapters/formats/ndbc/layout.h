#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/time.h"

/// What all of NDBC's text files share: a header that opens with the time columns, and rows that open with a time.
namespace buoyd::ndbc {

struct Header {
  bool has_minutes = false;
  std::vector<std::string> columns;  ///< Those after the time, in upper case.
};

/// Nothing for any other line, the line of units included.
[[nodiscard]] std::optional<Header> parse_header(std::string_view line);

/// The first header, which may follow blank and title lines.
[[nodiscard]] std::optional<Header> find_header(std::string_view text);

/// Undoes a spreadsheet's save: commas, tabs or semicolons between fields, quotes, decimal commas and empty cells.
/// Line numbers are kept.
[[nodiscard]] std::string with_spaces_between_fields(std::string text);

/// Takes the time off the front of a row. Two-digit years are 19xx.
[[nodiscard]] std::optional<Time> take_time(std::string_view& row, bool has_minutes);

/// Takes the next field off the front of a row; empty at its end.
[[nodiscard]] std::string_view take_field(std::string_view& row);

/// The markers that mean "missing" in any column.
[[nodiscard]] bool is_missing_marker(std::string_view field);

}  // namespace buoyd::ndbc
