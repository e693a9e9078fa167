#include "formats/tables/time_table.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "text/decode.h"
#include "text/number_style.h"

namespace buoyd::tables {
namespace {

constexpr int most_title_rows = 50;

std::string simplified(std::string_view text) {
  std::string plain;
  for (const char c : replace_all(lower(text), "\u00b0", "deg")) {
    const bool kept = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    if (kept || (!plain.empty() && plain.back() != '_')) plain += kept ? c : '_';
  }
  if (plain.ends_with('_')) plain.pop_back();
  return plain;
}

std::optional<std::size_t> find_column(const std::vector<Heading>& headings, std::string_view names) {
  for (const auto name : words(names)) {
    for (std::size_t column = 0; column < headings.size(); ++column) {
      const std::string& own = headings[column].name;
      if (own == name || own == std::string(name) + "_utc" || own == std::string(name) + "_gmt") return column;
    }
  }
  return std::nullopt;
}

/// In the order in which their cells make a time.
std::vector<std::size_t> find_time_columns(const std::vector<Heading>& headings) {
  const auto date = find_column(headings, "date");
  const auto time = find_column(headings, "time time_index timestamp time_stamp datetime date_time valid_time utc");
  if (date && time) return {*date, *time};
  if (time) return {*time};
  constexpr std::array parts{"year yyyy yr", "month mo", "day dd dy", "hour hh hr", "minute min mn"};
  std::vector<std::size_t> columns;
  if (date) columns.push_back(*date);
  for (const char* names : std::span(parts).subspan(date ? 3 : 0)) {
    const auto column = find_column(headings, names);
    if (!column) break;
    columns.push_back(*column);
  }
  return date || columns.size() >= 3 ? columns : std::vector<std::size_t>{};
}

/// Such as `PST`, `UTC+10`, `local time` or `Europe/Lisbon`.
bool names_another_zone(std::string_view unit) {
  const auto places = words("local africa america antarctica asia atlantic australia europe indian pacific us");
  std::string_view before;
  for (const auto word : split(unit, '_')) {
    const bool abbreviation = word.size() >= 3 && word.size() <= 4 && word.ends_with('t') && word != "gmt";
    const bool offset = (before == "utc" || before == "gmt") && parse_integer(word).value_or(0) != 0;
    if (abbreviation || offset || std::ranges::count(places, word) > 0) return true;
    before = word;
  }
  return false;
}

std::vector<Heading> find_header(CsvReader& reader, std::size_t& line) {
  CsvRow row;
  for (int i = 0; i < most_title_rows && reader.next(row); ++i) {
    std::vector<Heading> headings;
    for (const auto& cell : row.cells) headings.push_back(parse_heading(cell));
    line = row.line;
    // A line of preamble such as "Date, 2024-01-05" is no header.
    const auto is_value = [](const std::string& cell) {
      return parse_written_time(cell, DateOrder::day_first).has_value();
    };
    if (headings.size() > 1 && !find_time_columns(headings).empty() && std::ranges::none_of(row.cells, is_value))
      return headings;
  }
  return {};
}

}  // namespace

Heading parse_heading(std::string_view cell) {
  const auto bracket = std::min(cell.find_first_of("(["), cell.size());
  return {simplified(cell.substr(0, bracket)), simplified(cell.substr(bracket)), std::string(cell)};
}

bool TimeTable::recognise(std::string_view first_text) {
  try {
    CsvReader reader(first_text.substr(0, first_text.rfind('\n')), "");
    std::size_t line = 0;
    return !find_header(reader, line).empty();
  } catch (const InputError&) {
    return false;
  }
}

TimeTable::TimeTable(std::string_view text, const std::string& source, DateOrder order)
    : reader_(text, source), order_(order) {
  refuse_empty_or_html(text, source);
  headings_ = find_header(reader_, header_line_);
  if (headings_.empty()) throw InputError(reader_.locate(1, "no header row with a column named time"));
  time_columns_ = find_time_columns(headings_);
  read_units();
  for (const std::size_t column : time_columns_) refuse_other_zone(column);
  if (order_ == DateOrder::unknown) settle_date_order();
}

void TimeTable::refuse_other_zone(std::size_t column) const {
  if (!names_another_zone(headings_[column].unit)) return;
  fail_in_header(
      fmt::format("the times under {} are not UTC; convert them, or move the offset from the heading to each",
                  excerpt(headings_[column].written)));
}

void TimeTable::read_units() {
  CsvReader ahead = reader_;
  CsvRow row;
  const auto has_digit_first = [](const std::string& cell) {
    return !cell.empty() && cell.front() >= '0' && cell.front() <= '9';
  };
  if (!ahead.next(row) || std::ranges::any_of(row.cells, has_digit_first)) return;
  for (std::size_t column = 0; column < std::min(row.cells.size(), headings_.size()); ++column) {
    if (headings_[column].unit.empty()) headings_[column].unit = simplified(row.cells[column]);
  }
  reader_ = ahead;
}

void TimeTable::settle_date_order() {
  CsvReader ahead = reader_;
  std::optional<CsvRow> ambiguous;
  for (CsvRow row; order_ == DateOrder::unknown && ahead.next(row);) {
    const std::string text = time_text(row);
    if (!ambiguous && parse_time(text)) return;
    order_ = order_shown_by(text);
    if (!ambiguous && needs_date_order(text)) ambiguous = row;
  }
  if (order_ != DateOrder::unknown || !ambiguous) return;
  throw InputError(reader_.locate(
      ambiguous->line,
      fmt::format("{} is ambiguous: it could have the day or the month first; give --date-order dmy or mdy",
                  excerpt(time_text(*ambiguous)))));
}

bool TimeTable::is_time_column(std::size_t column) const {
  return std::ranges::find(time_columns_, column) != time_columns_.end();
}

void TimeTable::fail_in_header(std::string_view cause) const {
  throw InputError(reader_.locate(header_line_, cause));
}

std::string TimeTable::time_text(const CsvRow& row) const {
  std::vector<std::string> parts;
  for (const std::size_t column : time_columns_) parts.push_back(column < row.cells.size() ? row.cells[column] : "");
  if (parts.size() == 1 || (contains(parts[0], ":") && !contains(parts[1], ":"))) return parts.front();
  if (headings_[time_columns_.front()].name.starts_with("date")) {
    const bool hour_alone = !parts[1].empty() && parts[1].size() <= 2;
    parts.resize(3, "0");
    return hour_alone ? fmt::format("{} {}:{:0>2}", parts[0], parts[1], parts[2]) : parts[0] + " " + parts[1];
  }
  parts.resize(5, "0");
  return fmt::format("{}-{}-{} {}:{:0>2}", parts[0], parts[1], parts[2], parts[3], parts[4]);
}

std::optional<double> TimeTable::number(const CsvRow& row, std::size_t column) const {
  if (column >= row.cells.size() || is_missing_cell(row.cells[column])) return std::nullopt;
  const auto value = reader_.number(row.cells[column]);
  if (!value)
    throw InputError(
        fmt::format("{} under {} is not a number", excerpt(row.cells[column]), excerpt(headings_[column].written)));
  constexpr std::array markers{-99.0, -99.9, -999.0, -999.9, -999.99, -9999.0};
  return std::ranges::count(markers, *value) > 0 ? std::nullopt : value;
}

std::optional<double> TimeTable::measurement(const CsvRow& row, std::size_t column) const {
  if (row.ends_in_cell && column + 1 == row.cells.size() && !is_missing_cell(row.cells.back())) {
    NumberStyle style;
    CsvReader again = reader_;
    for (CsvRow earlier; again.next(earlier) && earlier.line < row.line;) {
      if (column < earlier.cells.size() && parse_number(replace_all(earlier.cells[column], ",", ".")))
        style.add(earlier.cells[column]);
    }
    if (!style.shows_complete(row.cells.back())) throw InputError(std::string(ends_inside_row));
  }
  return number(row, column);
}

bool TimeTable::holds_times(std::size_t column) const {
  refuse_other_zone(column);
  CsvReader ahead = reader_;
  for (CsvRow row; ahead.next(row);) {
    if (column >= row.cells.size()) continue;
    if (needs_date_order(row.cells[column]) || parse_written_time(row.cells[column], order_)) return true;
  }
  return false;
}

std::optional<Time> TimeTable::time_in(const CsvRow& row, std::size_t column) const {
  return column < row.cells.size() ? parse_written_time(row.cells[column], order_) : std::nullopt;
}

/// For the last row. Many programs write no last line end, so that alone is no cut.
void TimeTable::refuse_if_cut(const CsvRow& row, const CsvRow& previous, std::size_t fewest_fields) const {
  if (row.fields < headings_.size() && fewest_fields >= headings_.size() && !(row.terminated && previous.cells.empty()))
    throw InputError(fmt::format("the file ends inside this row, after {} of {} cells", row.fields, headings_.size()));
  const std::size_t last = row.cells.size() - 1;
  if (!row.ends_in_cell || last >= previous.cells.size()) return;
  const bool shortened_time = row.cells[last].size() < previous.cells[last].size() &&
                              (is_time_column(last) || parse_time(previous.cells[last]));
  if (shortened_time || row.cells.size() < previous.cells.size()) throw InputError(std::string(ends_inside_row));
}

void TimeTable::read(const std::function<void(Time, const CsvRow&)>& take,
                     const std::function<void(std::string, const CsvRow&)>& bad_row) const {
  CsvReader rows = reader_;
  CsvRow previous;
  std::size_t fewest_fields = headings_.size();
  for (CsvRow row; rows.next(row); std::swap(row, previous)) {
    if (row.cells.front().starts_with('#') || row.cells.front() == headings_.front().written) continue;
    try {
      if (row.cells.size() > headings_.size())
        throw InputError(fmt::format("{} cells where the header has {}", row.cells.size(), headings_.size()));
      if (rows.at_end()) refuse_if_cut(row, previous, fewest_fields);
      fewest_fields = std::min(fewest_fields, row.fields);
      const auto time = parse_written_time(time_text(row), order_);
      if (!time) throw InputError(excerpt(time_text(row)) + " is not a time like 2022-06-05 12:50");
      take(*time, row);
    } catch (const InputError& error) {
      bad_row(rows.locate(row.line, error.what()), row);
    }
  }
}

}  // namespace buoyd::tables
