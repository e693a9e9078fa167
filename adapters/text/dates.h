#pragma once

#include <optional>
#include <string>

#include "base/time.h"

namespace buoyd {

enum class DateOrder : std::uint8_t { unknown, day_first, month_first };

/// What a date such as `25/06/2022` proves about the order of day and month.
[[nodiscard]] DateOrder order_shown_by(std::string_view text);

/// Whether the date is like `05/06/2022`, and so cannot be read without knowing the order.
[[nodiscard]] bool needs_date_order(std::string_view text);

/// A time as people and spreadsheets write it: year first, day or month first, with the month's name, as Unix seconds
/// or as a spreadsheet's day number. UTC unless it states an offset.
[[nodiscard]] std::optional<Time> parse_written_time(std::string_view text, DateOrder order);

}  // namespace buoyd
