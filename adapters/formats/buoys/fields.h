#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/format.h"
#include "text/local_times.h"

/// The files that wave buoys' own software writes. Their layouts are fixed, so nothing about them is guessed but the
/// separator, which a spreadsheet may have changed.
namespace buoyd::buoys {

/// Unpacked and decoded. Throws InputError for a file of more than `limit_mb`, packed or not.
[[nodiscard]] std::string text_within(const Input& input, std::size_t limit_mb);

/// A semicolon, bar or tab if the line has one, else a comma, else a space.
[[nodiscard]] char separator_in(std::string_view line);

/// Trimmed and unquoted. A space as the separator stands for any run of white space.
/// Throws an InputError with the bare cause past a limit on their number.
[[nodiscard]] std::vector<std::string_view> cells_in(std::string_view line, char separator);

/// Whether the line has nothing but separators and white space.
[[nodiscard]] bool is_blank_row(std::string_view line);

/// With a decimal point or a decimal comma.
[[nodiscard]] std::optional<double> decimal_number(std::string_view cell);

/// Nothing for a missing value. Throws an InputError with the bare cause if the cell is no number.
[[nodiscard]] std::optional<double> optional_number(std::string_view cell, std::string_view what);

/// Hm0, to compare with the height that a file states.
[[nodiscard]] double significant_height_m(const Spectrum& spectrum);

/// Reads year-first times, to the nearest second. One that states no zone is in the zone that the user gave, or in UTC.
class StampReader {
 public:
  /// Throws UsageError for an unknown zone.
  explicit StampReader(const std::string& timezone);

  /// Nothing if it is no time. Throws an InputError with the bare cause for one that the clocks skip.
  [[nodiscard]] std::optional<Time> operator()(std::string_view stamp);

  /// Adds a remark if any time was taken as UTC for want of a zone.
  void remark_on(Batch& batch) const;

 private:
  std::optional<LocalTimes> zone_;
  bool assumed_utc_ = false;
};

}  // namespace buoyd::buoys
