#include "formats/ndbc/layout.h"

#include <array>
#include <charconv>

#include "base/strings.h"
#include "text/lines.h"

namespace buoyd::ndbc {
namespace {

constexpr int most_title_lines = 30;

bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

std::string respace(std::string_view line, char separator) {
  std::string spaced;
  std::size_t empty_cells = 0;
  for (std::string_view cell : split(line, separator)) {
    const std::string bare = replace_all(replace_all(trim(cell), "\"", ""), ",", ".");
    if (bare.empty()) {
      ++empty_cells;
      continue;
    }
    for (; empty_cells > 0; --empty_cells) spaced += spaced.empty() ? "" : "MM ";
    spaced += bare + ' ';
  }
  return spaced;
}

/// The separator of the header line, or a space.
char find_separator(std::string_view text) {
  Lines lines(text.substr(0, Lines::longest_line), "");
  for (int i = 0; i < most_title_lines && lines.next(); ++i) {
    for (const char separator : {';', '\t', ','}) {
      if (contains(lines.line(), {&separator, 1}) && parse_header(respace(lines.line(), separator))) return separator;
    }
    if (parse_header(lines.line())) break;
  }
  return ' ';
}

}  // namespace

std::optional<Header> parse_header(std::string_view line) {
  line = trim(line);
  if (line.starts_with('#')) line = trim(line.substr(1));
  if (!line.starts_with('Y') && !line.starts_with('y')) return std::nullopt;
  const std::string capitals = upper(line);
  const auto fields = words(capitals);
  if (fields.size() < 5 || (fields[0] != "YY" && fields[0] != "YYYY") || fields[1] != "MM" || fields[2] != "DD" ||
      fields[3] != "HH") {
    return std::nullopt;
  }
  Header header;
  header.has_minutes = fields[4] == "MM";
  header.columns.assign(fields.begin() + (header.has_minutes ? 5 : 4), fields.end());
  return header;
}

std::optional<Header> find_header(std::string_view text) {
  Lines lines(text.substr(0, Lines::longest_line), "");
  for (int i = 0; i < most_title_lines && lines.next(); ++i) {
    if (auto header = parse_header(lines.line())) return header;
  }
  return std::nullopt;
}

std::string with_spaces_between_fields(std::string text) {
  const char separator = find_separator(text);
  if (separator == ' ') return text;
  std::string spaced;
  for (Lines lines(text, "the file"); lines.next();) {
    spaced += respace(lines.line(), separator);
    if (lines.terminated()) spaced += '\n';
  }
  return spaced;
}

std::string_view take_field(std::string_view& row) {
  std::size_t start = 0;
  while (start < row.size() && is_blank(row[start])) ++start;
  std::size_t end = start;
  while (end < row.size() && !is_blank(row[end])) ++end;
  const auto field = row.substr(start, end - start);
  row.remove_prefix(end);
  return field;
}

std::optional<Time> take_time(std::string_view& row, bool has_minutes) {
  std::array<int, 5> parts{};
  for (std::size_t i = 0; i < (has_minutes ? 5U : 4U); ++i) {
    const auto field = take_field(row);
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), parts[i]);
    if (error != std::errc{} || end != field.data() + field.size()) return std::nullopt;
  }
  // Two digits were last used in 1998, so a smaller number is a cut or mangled year and not 19xx.
  const int year = parts[0] >= 70 && parts[0] < 100 ? parts[0] + 1900 : parts[0];
  return make_time({year, parts[1], parts[2], parts[3], parts[4]});
}

bool is_missing_marker(std::string_view field) {
  const std::string capitals = upper(field);
  return capitals == "MM" || capitals == "N/A" || capitals == "//" || parse_number(field) == -99.0;
}

}  // namespace buoyd::ndbc
