#include "text/csv.h"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "text/decode.h"

namespace buoyd {
namespace {

constexpr std::size_t sniffed_bytes = 65536;
constexpr std::size_t longest_cell = std::size_t{1} << 16U;

/// The first candidate that most lines have outside quotes. A comma comes last because it may be a decimal mark.
char find_separator(std::string_view text) {
  std::map<char, std::size_t> lines_with;
  std::size_t lines = 0;
  for (const auto line : split(text.substr(0, sniffed_bytes), '\n')) {
    if (trim(line).empty() || line.starts_with('#')) continue;
    ++lines;
    std::string bare;
    const auto pieces = split(line, '"');
    for (std::size_t i = 0; i < pieces.size(); i += 2) bare += pieces[i];
    for (const char candidate : {';', '\t', '|', ','}) lines_with[candidate] += contains(bare, {&candidate, 1}) ? 1 : 0;
  }
  for (const char candidate : {';', '\t', '|', ','}) {
    if (lines_with[candidate] > 0 && 2 * lines_with[candidate] >= lines) return candidate;
  }
  return ' ';
}

/// The decimal mark that a cell proves, or 0. `1,234` and `1.234` prove nothing.
char proven_mark(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const auto last = cell.find_last_of(".,");
  if (last == std::string_view::npos || cell.find_first_not_of("0123456789.,") != std::string_view::npos) return 0;
  const auto first = cell.find_first_of(".,");
  if (first != last) return cell[first] != cell[last] ? cell[last] : '\0';
  return cell.size() - last != 4 || last > 3 || last == 0 || cell.front() == '0' ? cell[last] : '\0';
}

/// Nothing unless the marks stand between groups of three digits.
std::optional<std::string> without_grouping(std::string_view cell, char mark) {
  const auto groups = split(cell, mark);
  for (std::size_t i = 1; i < groups.size(); ++i) {
    if (std::min(groups[i].find_first_not_of("0123456789"), groups[i].size()) != 3) return std::nullopt;
  }
  return replace_all(cell, {&mark, 1}, "");
}

}  // namespace

CsvReader::CsvReader(std::string_view text, std::string source)
    : rest_(text), source_(std::move(source)), separator_(find_separator(text)) {
  refuse_too_many_rows(text, source_);
  // Excel's way of naming the separator.
  if (text.size() > 5 && lower(text.substr(0, 4)) == "sep=") {
    separator_ = text[4];
    rest_.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    line_ = 1;
  }
  find_decimal_mark();
}

void CsvReader::find_decimal_mark() {
  CsvReader ahead = *this;
  std::map<char, std::size_t> votes;
  CsvRow row;
  for (int rows = 0; rows < 2000 && ahead.next(row); ++rows) {
    for (const auto& cell : row.cells) ++votes[proven_mark(cell)];
  }
  if (votes[','] + votes['.'] > 0) decimal_mark_ = votes[','] > votes['.'] ? ',' : '.';
}

std::string CsvReader::locate(std::size_t line, std::string_view cause) const {
  return fmt::format("{}:{}: {}", source_, line, cause);
}

void CsvReader::read_quoted(std::string& cell) {
  const std::size_t opened = line_;
  for (bool doubled = true; doubled;) {
    const auto close = rest_.find('"', 1);
    if (close == std::string_view::npos || cell.size() + close > longest_cell)
      throw InputError(locate(opened, "a quote is never closed"));
    cell += rest_.substr(1, close - 1);
    line_ += static_cast<std::size_t>(std::ranges::count(rest_.substr(0, close), '\n'));
    rest_.remove_prefix(close + 1);
    doubled = rest_.starts_with('"');
    if (doubled) cell += '"';
  }
}

void CsvReader::read_row(CsvRow& row) {
  row.line = ++line_;
  row.cells.clear();
  for (bool more = true; more;) {
    if (row.cells.size() == max_csv_columns)
      throw InputError(locate(line_, fmt::format("more than the limit of {} columns", max_csv_columns)));
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    std::string cell;
    if (rest_.starts_with('"')) read_quoted(cell);
    const auto end = static_cast<std::size_t>(
        std::ranges::find_if(rest_, [&](char c) { return c == separator_ || c == '\n'; }) - rest_.begin());
    if (end > longest_cell) throw InputError(locate(line_, "a cell is longer than the limit of 64 kB"));
    row.cells.emplace_back(trim(cell += rest_.substr(0, end)));
    row.terminated = end < rest_.size();
    row.ends_in_cell = !row.terminated && end > 0 && !trim(rest_.substr(end - 1)).empty();
    more = row.terminated && rest_[end] == separator_;
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
  }
  row.fields = row.cells.size();
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
}

bool CsvReader::next(CsvRow& row) {
  while (!rest_.empty()) {
    read_row(row);
    if (!row.cells.empty()) return true;
  }
  return false;
}

std::optional<double> CsvReader::number(std::string_view cell) const {
  if (decimal_mark_ != ',' && !contains(cell, ",")) return parse_number(cell);
  const char mark = decimal_mark_ != 0 ? decimal_mark_ : separator_ == ';' ? ',' : proven_mark(cell);
  const auto plain = without_grouping(cell, mark == ',' ? '.' : ',');
  if (!plain) return std::nullopt;
  const auto value = parse_number(replace_all(*plain, ",", "."));
  if (value && mark == 0)
    throw InputError(fmt::format("{} may have a decimal comma or a thousands mark; save the file with decimal points",
                                 excerpt(cell)));
  return value;
}

bool is_missing_cell(std::string_view cell) {
  constexpr std::array words{"", "nan", "na", "n/a", "#n/a", "null", "none", "mm", "-", "--", "\u2013", "\u2014", "?"};
  return cell.size() < 5 && std::ranges::find(words, lower(cell)) != words.end();
}

}  // namespace buoyd
