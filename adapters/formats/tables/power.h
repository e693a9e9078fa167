#pragma once

#include <filesystem>

#include "base/series.h"
#include "data/device.h"
#include "text/dates.h"

namespace buoyd::tables {

/// Reads a grid of outputs with heights along one side and periods along the other, either way round and in either
/// order. Titles, axis names and totals around it are passed over, labels may be ranges or carry units, and an empty
/// cell is no output. Values are kW unless the text around says W or MW. That text also says whether the period is
/// Te or Tp, unless `period` does. Throws InputError with file, line and cause.
[[nodiscard]] PowerMatrix parse_power_matrix(std::string_view text, const std::string& source,
                                             std::optional<Quantity> period);
[[nodiscard]] PowerMatrix read_power_matrix(const std::filesystem::path& file, std::optional<Quantity> period);

/// `te` or `tp`; nothing for an empty name. Throws UsageError.
[[nodiscard]] std::optional<Quantity> matrix_period_named(std::string_view name);

struct PowerLog {
  Series kw;  ///< A row with an empty power is left out.
  std::size_t bad_rows = 0;
  std::string first_problem;  ///< `file:line: cause`.
};

/// Reads a table of times and a device's measured power, in kW unless its heading says W or MW. Throws InputError.
[[nodiscard]] PowerLog parse_power_log(std::string_view text, const std::string& source, DateOrder order);
[[nodiscard]] PowerLog read_power_log(const std::filesystem::path& file, DateOrder order);

}  // namespace buoyd::tables
