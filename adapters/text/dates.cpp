#include "text/dates.h"

#include <array>

#include <fmt/format.h>

#include "base/strings.h"

namespace buoyd {
namespace {

/// A date whose year does not come first, and the time of day after it.
struct DateFields {
  std::array<int, 3> parts{};
  std::optional<std::size_t> named_month;
  bool dotted = false;
  std::string clock;
};

std::optional<int> month_number(std::string_view word) {
  for (int month = 1; month <= 12; ++month) {
    if (word.starts_with(lower(month_name(month)))) return month;
  }
  return std::nullopt;
}

std::optional<DateFields> split_date(std::string_view text) {
  const std::string lowered = lower(trim(text));
  std::string_view rest = lowered;
  DateFields written;
  for (std::size_t part = 0; part < written.parts.size();) {
    const auto word = rest.substr(0, rest.find_first_of("-/., "));
    if (word.empty()) return std::nullopt;
    written.dotted |= part == 0 && rest.substr(word.size()).starts_with('.');
    rest.remove_prefix(std::min(rest.find_first_not_of("-/., ", word.size()), rest.size()));
    const auto number = word.size() <= 4 ? parse_integer(word) : std::nullopt;
    const auto month = month_number(word);
    const bool weekday = part == 0 && word.size() >= 3 && contains("mon tue wed thu fri sat sun", word.substr(0, 3));
    if (!number && !month && !weekday) return std::nullopt;
    if (month) written.named_month = part;
    if (number || month) written.parts[part++] = month ? *month : static_cast<int>(*number);
  }
  written.clock = rest;
  return written;
}

std::optional<DateFields> split_numeric_date(std::string_view text) {
  auto written = split_date(text);
  return written && !written->named_month && written->parts[0] <= 31 ? written : std::nullopt;
}

std::optional<Time> from_count(double count) {
  constexpr Time spreadsheet_epoch{std::chrono::sys_days{std::chrono::year{1899} / 12 / 30}};
  if (count > 15000 && count < 100000) return spreadsheet_epoch + Duration{std::llround(count * 86400)};
  if (count > 1e8 && count < 5e9) return from_unix(std::llround(count));
  if (count > 1e11 && count < 5e12) return from_unix(std::llround(count / 1000));
  return std::nullopt;
}

}  // namespace

DateOrder order_shown_by(std::string_view text) {
  const auto written = split_numeric_date(text);
  if (!written) return DateOrder::unknown;
  // Nobody puts the month first between dots.
  if (written->parts[0] > 12 || (written->dotted && written->parts[1] <= 12)) return DateOrder::day_first;
  return written->parts[1] > 12 ? DateOrder::month_first : DateOrder::unknown;
}

bool needs_date_order(std::string_view text) {
  const auto written = split_numeric_date(text);
  return written && written->parts[0] != written->parts[1] && order_shown_by(text) == DateOrder::unknown;
}

std::optional<Time> parse_written_time(std::string_view text, DateOrder order) {
  // Ten digits can be a compact date with its hour, but only those that open with 19 or 20.
  const bool unix_like = text.size() >= 9 && text.front() == '1' && text[1] != '9';
  const auto count = parse_number(replace_all(text, ",", "."));
  if (const auto time = count && unix_like ? std::nullopt : parse_time(text)) return time;
  if (count) return from_count(*count);

  const auto written = split_date(text);
  if (!written || (order == DateOrder::unknown && needs_date_order(text))) return std::nullopt;
  auto [day, month, year] = written->parts;
  if (day > 31) {
    std::swap(day, year);
  } else if (written->named_month
                 ? written->named_month == 0U
                 : (order != DateOrder::unknown ? order : order_shown_by(text)) == DateOrder::month_first) {
    std::swap(day, month);
  }
  if (year < 100) year += year < 70 ? 2000 : 1900;
  return parse_time(fmt::format("{:04}-{:02}-{:02} {}", year, month, day, written->clock));
}

}  // namespace buoyd
