#pragma once

#include <functional>

#include "text/csv.h"
#include "text/dates.h"

/// Tables that users bring: series of bulk parameters, power logs and power matrices.
namespace buoyd::tables {

/// A column's heading, reduced to lower-case letters, digits and single underscores.
struct Heading {
  std::string name;
  std::string unit;  ///< From brackets, or from a row of units below.
  std::string written;
};
[[nodiscard]] Heading parse_heading(std::string_view cell);

/// CSV with a row for each time. The header may follow title rows, and may have a row of units below it. The time
/// may be in one column, in a date and a time column, or in columns for the hour and minute beside the date or its
/// parts.
class TimeTable {
 public:
  /// Throws InputError if there is no such header, or if the dates could be read two ways.
  TimeTable(std::string_view text, const std::string& source, DateOrder order);

  [[nodiscard]] static bool recognise(std::string_view first_text);

  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  [[nodiscard]] bool is_time_column(std::size_t column) const;
  [[noreturn]] void fail_in_header(std::string_view cause) const;

  /// Nothing for an empty cell, or a marker such as -999.
  /// Throws an InputError with the bare cause for one that is not a number.
  [[nodiscard]] std::optional<double> number(const CsvRow& row, std::size_t column) const;

  /// The same for a measured value, which is also refused if the file may end inside it.
  [[nodiscard]] std::optional<double> measurement(const CsvRow& row, std::size_t column) const;

  /// Whether any cell of a further column is a time. Throws InputError if its heading names another zone than UTC.
  [[nodiscard]] bool holds_times(std::size_t column) const;
  [[nodiscard]] std::optional<Time> time_in(const CsvRow& row, std::size_t column) const;

  /// Calls `take` for each row. A row that has no time, or at which `take` throws InputError, goes to `bad_row`.
  void read(const std::function<void(Time, const CsvRow&)>& take,
            const std::function<void(std::string, const CsvRow&)>& bad_row) const;

 private:
  [[nodiscard]] std::string time_text(const CsvRow& row) const;
  void read_units();
  void refuse_other_zone(std::size_t column) const;
  void settle_date_order();
  void refuse_if_cut(const CsvRow& row, const CsvRow& previous, std::size_t fewest_fields) const;

  CsvReader reader_;  ///< Stays at the first row of data.
  DateOrder order_;
  std::size_t header_line_ = 0;
  std::vector<Heading> headings_;
  std::vector<std::size_t> time_columns_;
};

}  // namespace buoyd::tables
