#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/text_stream.h"

namespace buoyd {

constexpr std::size_t max_csv_columns = 4096;
/// Three years at one row a second.
constexpr std::size_t max_streamed_rows = 100'000'000;

struct CsvRow {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< Unquoted and trimmed, without the empty ones at the end.
  std::size_t fields = 0;          ///< With the empty ones.
  bool terminated = true;
  bool ends_in_cell = false;  ///< The text ends with the last cell's own characters, so that cell may be cut.
};

/// Reads decoded text as spreadsheets save it: with commas, semicolons, tabs, bars or only spaces between the cells.
/// Throws InputError past a limit.
class CsvReader {
 public:
  CsvReader(std::string_view text, std::string source);

  /// The next row that has a cell; false at the end.
  bool next(CsvRow& row);
  /// Whether only white space is left.
  [[nodiscard]] bool at_end() const { return rest_.find_first_not_of(" \t\r\n") == std::string_view::npos; }

  /// A cell as a number, under the decimal mark that the file as a whole uses. Nothing if it is not one.
  /// Throws an InputError with the bare cause for a number such as 1,234 that the file gives no way to read.
  [[nodiscard]] std::optional<double> number(std::string_view cell) const;

  /// `file:line: cause`.
  [[nodiscard]] std::string locate(std::size_t line, std::string_view cause) const;

  [[nodiscard]] char separator() const { return separator_; }

 private:
  friend class CsvStream;

  void read_row(CsvRow& row);
  void read_cell(CsvRow& row, std::string& cell);
  void read_quoted(std::string& cell);
  void find_decimal_mark();

  std::string_view rest_;
  std::string source_;
  char separator_ = ',';
  char decimal_mark_ = 0;
  std::size_t line_ = 0;
};

/// The same rows from a text of any length. The separator and the decimal mark are those of its start.
class CsvStream {
 public:
  explicit CsvStream(TextStream text);
  CsvStream(const CsvStream&) = delete;
  CsvStream& operator=(const CsvStream&) = delete;

  /// The next row that has a cell; false at the end. A row that is used again keeps its cells' memory.
  bool next(CsvRow& row);
  [[nodiscard]] bool at_end() const { return text_.at_end() && reader_.at_end(); }

  /// A copy of it looks ahead by at least 128 kB, until the next call of `next`.
  [[nodiscard]] const CsvReader& reader() const { return reader_; }

 private:
  void top_up();

  TextStream text_;
  std::string buffer_;
  CsvReader reader_;
};

/// Empty, or one of the usual words for "no value".
[[nodiscard]] bool is_missing_cell(std::string_view cell);

}  // namespace buoyd
