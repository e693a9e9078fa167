#pragma once

#include <deque>
#include <functional>

#include "formats/common/column_meaning.h"
#include "formats/common/options.h"
#include "text/csv.h"

/// Tables that users bring: series of bulk parameters, power logs and power matrices.
namespace buoyd::tables {

constexpr std::size_t most_title_rows = 100;
/// Of a column that gives each row its time zone.
constexpr std::string_view zone_column_names = "timezone tzcd utcoffset";

/// A column's heading. `name` and `unit` are reduced to lower-case letters, digits and single underscores.
struct Heading {
  std::string name{};
  std::string unit{};  ///< From brackets, or from a row of units below.
  std::string written{};
  std::vector<std::string> notes{};      ///< What each pair of brackets holds, and the cell in the row of units.
  std::optional<ColumnMeaning> given{};  ///< The user's word, which overrules all that.
};
[[nodiscard]] Heading parse_heading(std::string_view written);

/// What stands above a table's rows.
struct TableHeader {
  std::size_t line = 0;
  std::vector<Heading> headings{};
  std::vector<CsvRow> titles{};
  bool has_units_row = false;
  std::vector<std::size_t> time_columns{};       ///< In the order in which their cells make a time.
  bool is_spaced = false;                        ///< Only spaces stand between its cells.
  std::optional<std::size_t> half_day_column{};  ///< Of AM and PM.
  std::size_t clock_digits = 0;                  ///< 4 or 6 where the time of day is a number such as 930, for 09:30.
  std::vector<std::pair<std::size_t, std::string>> unit_columns{};  ///< Each with the unit in its first row.
  std::vector<std::string> doubts{};                                ///< About which columns make the time.

  [[nodiscard]] bool is_time_column(std::size_t column) const;
  /// The column with the earliest of these plain names, among those that the user has said nothing of.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view names) const;
  /// The first column that the user gave this role.
  [[nodiscard]] std::optional<std::size_t> given_as(ColumnRole role) const;
  /// The row's time as one text. It lies in the row or in `buffer`.
  [[nodiscard]] std::string_view time_text(const CsvRow& row, std::string& buffer) const;
};

/// Empty past the row's end.
[[nodiscard]] inline std::string_view cell_of(const CsvRow& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

/// Whether the cell is a time, in whichever order its date is.
[[nodiscard]] bool could_be_time(std::string_view cell);

/// Whether a row among the data holds no number, and names the time or a quantity. A comment must name both.
[[nodiscard]] bool could_be_header(const CsvRow& row, const BulkOptions& options);

/// Looks for the header in `rows`, adding more from `next_row` as needed. The rows below it are left in `rows`.
/// `spaced` is for a table with only spaces between its cells.
[[nodiscard]] std::optional<TableHeader> take_header(std::deque<CsvRow>& rows,
                                                     const std::function<bool(CsvRow&)>& next_row, bool spaced,
                                                     const BulkOptions& options);

}  // namespace buoyd::tables
