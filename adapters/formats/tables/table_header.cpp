#include "formats/tables/table_header.h"

#include <algorithm>
#include <array>
#include <span>

#include "base/strings.h"
#include "formats/tables/column_names.h"
#include "formats/tables/header_rows.h"
#include "text/local_times.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

constexpr std::string_view time_names =
    "time timeindex timestamp datetime validtime utc dateandtime datatimestamp epochtime unixtime unixtimestamp epoch "
    "dateheure datumzeit zeitstempel fechahora obstime observationtime heure zeit uhrzeit hora hhmm";
constexpr std::string_view date_names = "date datum fecha";

bool holds_a_number(const CsvRow& row) {
  return std::ranges::any_of(row.cells,
                             [](const auto& cell) { return parse_number(replace_all(cell, ",", ".")).has_value(); });
}

/// A date that is written out, or Unix seconds. Other numbers say too little.
bool is_clearly_time(std::string_view cell) {
  const auto number = parse_number(replace_all(cell, ",", "."));
  return (!number || (*number > 1e9 && *number < 2.2e9)) && could_be_time(cell);
}

/// `time` for `Time_UTC` and for `local time`.
std::string name_without_zone(const Heading& heading) {
  std::string name;
  for (const auto word : split(heading.name, '_')) {
    if (zone_mentioned_in(word, false).empty() && !parse_integer(word)) name += word;
  }
  return name;
}

/// Where a table gives its times in two zones, those in UTC are taken.
std::optional<std::size_t> find_time_column(const TableHeader& header, std::string_view names) {
  std::optional<std::size_t> best;
  std::pair<int, std::size_t> best_rank;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const Heading& heading = header.headings[column];
    std::string name = plain_name(heading.name);
    if (!list_has(names, name)) name = name_without_zone(heading);
    if (name.size() > 3 && (name.ends_with("utc") || name.ends_with("gmt"))) name.resize(name.size() - 3);
    if (heading.given || !list_has(names, name)) continue;
    const std::string zone = lower(zone_mentioned_in(heading.written, false));
    const auto all = words(names);
    const std::pair rank{zone == "utc" || zone == "gmt" ? 0
                         : zone.empty()                 ? 1
                                                        : 2,
                         static_cast<std::size_t>(std::ranges::find(all, name) - all.begin())};
    if (best && rank >= best_rank) continue;
    best = column;
    best_rank = rank;
  }
  return best;
}

std::vector<std::size_t> find_time_columns(const TableHeader& header) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const auto& given = header.headings[column].given;
    if (given && given->role == ColumnRole::time) columns.push_back(column);
  }
  if (!columns.empty()) return columns;
  const auto date = find_time_column(header, date_names);
  const auto time = find_time_column(header, time_names);
  if (date && time) return {*date, *time};
  if (time) return {*time};
  constexpr std::array parts{
      "year yyyy yr yy", "month mo mm", "day dd dy", "hour hh hr hrs hours", "minute min mn mm mins minutes",
      "second sec ss"};
  if (date) columns.push_back(*date);
  TableHeader unused = header;
  for (const char* names : std::span(parts).subspan(date ? 3 : 0)) {
    const auto column = unused.find(names);
    if (!column) break;
    columns.push_back(*column);
    unused.headings[*column].name.clear();
  }
  return date || columns.size() >= 3 ? columns : std::vector<std::size_t>{};
}

/// A heading that is given in full is meant alone. Otherwise its name, without the brackets, is enough.
void give_meaning(std::vector<Heading>& headings, std::string_view column, const ColumnMeaning& meaning) {
  const auto in_full = [&](const Heading& heading) { return lower(heading.written) == lower(trim(column)); };
  const bool any_in_full = std::ranges::any_of(headings, in_full);
  const std::string name = plain_name(parse_heading(column).name);
  for (Heading& heading : headings) {
    if (any_in_full ? in_full(heading) : !name.empty() && plain_name(heading.name) == name) heading.given = meaning;
  }
}

/// Between spaces, `# time Hs (m)` is two headings.
std::vector<std::string> spaced_headings(const std::vector<std::string>& cells) {
  std::vector<std::string> joined;
  for (const std::string& cell : cells) {
    if (joined.empty() && (cell == "#" || cell == "%")) continue;
    const auto count = [&](char c) { return std::ranges::count(joined.back(), c); };
    const bool continues = !joined.empty() && (cell.starts_with('(') || cell.starts_with('[') ||
                                               count('(') + count('[') > count(')') + count(']'));
    (continues ? joined.back() += ' ' : joined.emplace_back()) += cell;
  }
  return joined;
}

TableHeader as_header(const CsvRow& row, bool spaced, const BulkOptions& options) {
  TableHeader header{.line = row.line, .is_spaced = spaced};
  for (const auto& cell : spaced ? spaced_headings(row.cells) : row.cells)
    header.headings.push_back(parse_heading(cell));
  for (const auto& [column, meaning] : options.columns)
    give_meaning(header.headings, column, parse_column_meaning(meaning));
  for (const std::string& column : options.skipped_columns) give_meaning(header.headings, column, {});
  // A line of preamble such as "Date, 2024-01-05" is no header.
  if (header.headings.size() > 1 && std::ranges::none_of(row.cells, could_be_time))
    header.time_columns = find_time_columns(header);
  return header;
}

std::ptrdiff_t known_columns(const TableHeader& header) {
  return std::ranges::count_if(header.headings, [&](const Heading& heading) {
    return heading.given || name_of_column(heading, header).meaning.holds_numbers();
  });
}

/// For a column of times with a name that is not known: it must be the only one that could be meant.
std::optional<std::pair<std::size_t, TableHeader>> header_above_times(const std::deque<CsvRow>& rows, bool spaced,
                                                                      const BulkOptions& options) {
  for (std::size_t first = 1; first < rows.size(); ++first) {
    const auto& cells = rows[first].cells;
    if (std::ranges::count_if(cells, is_clearly_time) != 1 || !holds_a_number(rows[first])) continue;
    const auto column = static_cast<std::size_t>(std::ranges::find_if(cells, is_clearly_time) - cells.begin());
    const bool below_units = first > 1 && rows[first - 2].cells.size() >= cells.size() &&
                             std::ranges::any_of(rows[first - 1].cells, is_written_unit);
    const std::size_t index = first - (below_units ? 2 : 1);
    TableHeader header = as_header(rows[index], spaced, options);
    if (holds_a_number(rows[index]) || header.headings.size() < std::max<std::size_t>(cells.size(), 2)) continue;
    if (header.headings[column].given || names_a_cycle(header.headings[column])) return std::nullopt;
    header.time_columns = {column};
    return std::pair{index, std::move(header)};
  }
  return std::nullopt;
}

/// The cells of the time's columns as one text, without AM or PM from a column of their own.
std::string_view joined_time(const TableHeader& header, const CsvRow& row, std::string& buffer) {
  const auto& columns = header.time_columns;
  const auto part = [&](std::size_t index) { return index < columns.size() ? cell_of(row, columns[index]) : "0"; };
  if (columns.size() == 1 || (contains(part(0), ":") && !contains(part(1), ":"))) return part(0);
  const bool date_in_parts = columns.size() >= 3 && part(0).size() <= 4;
  const std::size_t hour = date_in_parts ? 3 : 1;
  // Beside a date, a longer cell than any time of day has the date too.
  if (!date_in_parts && part(1).size() >= 10 && part(1).find(':') > 2) return part(1);
  buffer = part(0);
  if (date_in_parts) {
    if (buffer.size() == 2) buffer.insert(0, buffer < "70" ? "20" : "19");
    buffer.append("-").append(part(1)).append("-").append(part(2));
  }
  buffer.append(" ");
  if (!part(hour).empty() && part(hour).size() <= header.clock_digits && parse_integer(part(hour))) {
    const std::string digits = std::string(header.clock_digits - part(hour).size(), '0').append(part(hour));
    for (std::size_t at = 0; at < digits.size(); at += 2) buffer.append(at > 0 ? ":" : "").append(digits, at, 2);
    return buffer;
  }
  buffer.append(part(hour));
  if (part(hour).empty() || part(hour).size() > 2) return buffer;
  for (const std::size_t index : {hour + 1, hour + 2})
    buffer.append(part(index).size() == 1 ? ":0" : ":").append(part(index));
  return buffer;
}

}  // namespace

Heading parse_heading(std::string_view written) {
  // East Asian keyboards give wide brackets.
  std::string text(written);
  for (const std::string_view open : {"\uff08", "\uff3b", "\u3010"}) text = replace_all(text, open, "(");
  for (const std::string_view close : {"\uff09", "\uff3d", "\u3011"}) text = replace_all(text, close, ")");
  const std::string_view cell = text;
  const auto bracket = std::min(cell.find_first_of("(["), cell.size());
  Heading heading{plain_words(cell.substr(0, bracket)), plain_words(cell.substr(bracket)), std::string(written)};
  for (std::string_view rest = cell.substr(bracket); !rest.empty();) {
    const auto note = rest.substr(0, rest.find_first_of("()[]"));
    rest.remove_prefix(std::min(note.size() + 1, rest.size()));
    if (!trim(note).empty()) heading.notes.emplace_back(trim(note));
  }
  return heading;
}

bool TableHeader::is_time_column(std::size_t column) const {
  return std::ranges::find(time_columns, column) != time_columns.end();
}

std::optional<std::size_t> TableHeader::find(std::string_view names) const {
  std::vector<std::string> own;
  for (const Heading& heading : headings) own.push_back(heading.given ? "" : replace_all(heading.name, "_", ""));
  for (const auto name : words(names)) {
    const auto found = std::ranges::find(own, name);
    if (found != own.end()) return static_cast<std::size_t>(found - own.begin());
  }
  return std::nullopt;
}

std::optional<std::size_t> TableHeader::given_as(ColumnRole role) const {
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const auto& given = headings[column].given;
    if (given && given->role == role) return column;
  }
  return std::nullopt;
}

std::string_view TableHeader::time_text(const CsvRow& row, std::string& buffer) const {
  const std::string_view text = joined_time(*this, row, buffer);
  if (!half_day_column) return text;
  buffer = std::string(text).append(" ").append(cell_of(row, *half_day_column));
  return buffer;
}

bool could_be_time(std::string_view cell) {
  return parse_written_time(cell, DateOrder::day_first) || parse_written_time(cell, DateOrder::month_first);
}

bool could_be_header(const CsvRow& row, const BulkOptions& options) {
  if (row.cells.size() < 2 || holds_a_number(row)) return false;
  const TableHeader header = as_header(row, false, options);
  const bool names_time = !header.time_columns.empty();
  const bool names_quantity = known_columns(header) > 0;
  return row.cells.front().starts_with('#') ? names_time && names_quantity : names_time || names_quantity;
}

std::optional<TableHeader> take_header(std::deque<CsvRow>& rows, const std::function<bool(CsvRow&)>& next_row,
                                       bool spaced, const BulkOptions& options) {
  const auto has_row = [&](std::size_t index) {
    if (CsvRow row; index == rows.size() && next_row(row)) rows.push_back(std::move(row));
    return index < rows.size();
  };
  // A title can name the time too, so the row that names the most is taken.
  std::optional<std::pair<std::size_t, TableHeader>> best;
  std::ptrdiff_t most_known = -1;
  std::string buffer;
  for (std::size_t index = 0; index <= most_title_rows && has_row(index); ++index) {
    if (best &&
        (could_be_time(best->second.time_text(rows[index], buffer)) || (most_known > 0 && holds_a_number(rows[index]))))
      break;
    TableHeader header = as_header(rows[index], spaced, options);
    const std::ptrdiff_t known = header.time_columns.empty() ? -1 : known_columns(header);
    if (known <= most_known) continue;
    most_known = known;
    best.emplace(index, std::move(header));
  }
  if (!best) best = header_above_times(rows, spaced, options);
  if (!best) return std::nullopt;

  TableHeader header = std::move(best->second);
  const auto header_row = rows.begin() + static_cast<std::ptrdiff_t>(best->first);
  header.titles.assign(rows.begin(), header_row);
  rows.erase(rows.begin(), header_row + 1);
  take_rows_of_units(header, rows, has_row);
  if (has_row(0)) learn_from_first_row(header, rows.front());
  return header;
}

}  // namespace buoyd::tables
