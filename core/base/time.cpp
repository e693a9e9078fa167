#include "base/time.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "base/strings.h"

namespace buoyd {
namespace {

namespace chrono = std::chrono;
constexpr std::string_view digits = "0123456789";

/// Consumes a date from its front, piece by piece.
struct DateScanner {
  std::string_view rest;

  bool skip(std::string_view any_of) {
    if (rest.empty() || any_of.find(rest.front()) == std::string_view::npos) return false;
    rest.remove_prefix(1);
    return true;
  }

  /// -1, which no field accepts, where there are too few digits.
  int number(std::size_t least, std::size_t most) {
    const std::size_t length = std::min({rest.find_first_not_of(digits), rest.size(), most});
    if (length < least) return -1;
    const auto value = parse_integer(rest.substr(0, length));
    rest.remove_prefix(length);
    return static_cast<int>(value.value_or(-1));
  }

  [[nodiscard]] bool at_digit() const { return !rest.empty() && digits.find(rest.front()) != std::string_view::npos; }
};

void scan_time_of_day(DateScanner& scanner, CalendarTime& civil) {
  civil.hour = scanner.number(1, 2);
  if (scanner.skip(":") || scanner.at_digit()) civil.minute = scanner.number(2, 2);
  if (scanner.skip(":") || scanner.at_digit()) civil.second = scanner.number(2, 2);
  if (scanner.skip(".,")) {
    while (scanner.skip(digits)) continue;
  }
  scanner.rest = trim(scanner.rest);
  const bool afternoon = scanner.rest.starts_with("pm");
  if (afternoon || scanner.rest.starts_with("am")) {
    civil.hour = civil.hour > 12 || civil.hour < 0 ? -1 : civil.hour % 12 + (afternoon ? 12 : 0);
    scanner.rest = trim(scanner.rest.substr(2));
  }
}

std::optional<Duration> scan_zone(DateScanner& scanner) {
  if (scanner.rest.starts_with("utc") || scanner.rest.starts_with("gmt")) scanner.rest.remove_prefix(3);
  if (scanner.rest.empty() || scanner.rest == "z") return 0s;
  const int sign = scanner.rest.starts_with('-') ? -1 : 1;
  if (!scanner.skip("+-")) return std::nullopt;
  const int hours = scanner.number(1, 2);
  const int minutes = scanner.skip(":") || scanner.at_digit() ? scanner.number(2, 2) : 0;
  if (hours < 0 || hours > 14 || minutes < 0 || minutes > 59 || !scanner.rest.empty()) return std::nullopt;
  return sign * (chrono::hours{hours} + chrono::minutes{minutes});
}

std::optional<double> seconds_in_unit(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{{{"s sec secs second seconds", 1},
                                                                      {"m min mins minute minutes", 60},
                                                                      {"h hr hrs hour hours", 3600},
                                                                      {"d day days", 86400},
                                                                      {"w week weeks", 604800}}};
  for (const auto& [spellings, seconds] : units) {
    for (const auto spelling : words(spellings)) {
      if (spelling == unit) return seconds;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Time> make_time(const CalendarTime& civil) {
  const auto within = [](int value, int low, int high) { return low <= value && value <= high; };
  if (!within(civil.year, 1900, 2199) || !within(civil.month, 1, 12) || !within(civil.day, 1, 31)) return std::nullopt;
  if (!within(civil.hour, 0, 23) || !within(civil.minute, 0, 59) || !within(civil.second, 0, 59)) return std::nullopt;
  const auto date = chrono::year{civil.year} / civil.month / civil.day;
  if (!date.ok()) return std::nullopt;
  return chrono::sys_days{date} + chrono::hours{civil.hour} + chrono::minutes{civil.minute} + Duration{civil.second};
}

CalendarTime to_calendar(Time time) {
  const auto day = chrono::floor<Days>(time);
  const chrono::year_month_day date{day};
  const auto seconds = static_cast<int>((time - day).count());
  return {static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          seconds / 3600,
          seconds / 60 % 60,
          seconds % 60};
}

Time month_start(int year, int month) {
  return chrono::sys_days{(chrono::year{year} / 1 + chrono::months{month - 1}) / 1};
}

std::string_view month_name(int month) {
  constexpr std::string_view names = "JanFebMarAprMayJunJulAugSepOctNovDec";
  return names.substr(static_cast<std::size_t>(month - 1) * 3, 3);
}

std::string format_time(Time time) {
  const CalendarTime c = to_calendar(time);
  // Written by hand, since tables print millions of these.
  std::string text = "0000-00-00T00:00:00Z";
  const auto put = [&text](std::size_t end, int value) {
    for (; value > 0 && end > 0; value /= 10) text[--end] = static_cast<char>('0' + value % 10);
  };
  put(4, c.year);
  put(7, c.month);
  put(10, c.day);
  put(13, c.hour);
  put(16, c.minute);
  put(19, c.second);
  if (c.year < 0 || c.year > 9999) text.replace(0, 4, std::to_string(c.year));
  return text;
}

std::string format_date(Time time) {
  return format_time(time).substr(0, 10);
}

std::string format_compact_date(Time time) {
  return replace_all(format_date(time), "-", "");
}

std::string format_duration(Duration duration) {
  const auto seconds = duration.count();
  if (duration > 24h && seconds % 86400 == 0) return fmt::format("{}d", seconds / 86400);
  if (seconds % 3600 == 0) return fmt::format("{}h", seconds / 3600);
  if (seconds % 60 == 0) return fmt::format("{}m", seconds / 60);
  return fmt::format("{}s", seconds);
}

std::string describe_duration(Duration duration) {
  const double hours = in_hours(duration);
  if (duration < 1min) return fmt::format("{} s", duration.count());
  if (duration < 1h) return fmt::format("{:.0f} min", hours * 60);
  if (duration < 10h) return fmt::format("{:.2g} h", hours);
  if (duration < 72h) return fmt::format("{:.0f} h", hours);
  return fmt::format("{:.0f} d", hours / 24);
}

std::optional<Time> parse_time(std::string_view text) {
  const std::string lowered = lower(trim(text));
  DateScanner scanner{lowered};
  CalendarTime civil;
  civil.year = scanner.number(4, 4);
  const std::size_t least_digits = scanner.skip("-/.") ? 1 : 2;
  civil.month = scanner.number(least_digits, 2);
  scanner.skip("-/.");
  civil.day = scanner.number(least_digits, 2);
  while (scanner.skip("t _.,")) continue;
  if (scanner.at_digit()) scan_time_of_day(scanner, civil);
  const auto offset = scan_zone(scanner);
  const auto time = make_time(civil);
  if (!time || !offset) return std::nullopt;
  return *time - *offset;
}

std::optional<Period> parse_period(std::string_view text) {
  text = trim(text);
  if (const auto time = parse_time(text)) {
    const bool date_only = text.size() <= 10 && !parse_integer(text).has_value();
    return Period{*time, date_only || text.size() == 8 ? *time + 24h - 1s : *time};
  }
  DateScanner scanner{text};
  const int year = scanner.number(4, 4);
  const bool has_month = scanner.skip("-/");
  const int month = has_month ? scanner.number(1, 2) : 1;
  const auto start = make_time({year, month, 1});
  if (!start || !scanner.rest.empty()) return std::nullopt;
  return Period{*start, month_start(year, month + (has_month ? 1 : 12)) - 1s};
}

std::optional<Duration> parse_duration(std::string_view text) {
  const std::string lowered = lower(text);
  std::string_view rest = trim(lowered);
  if (rest == "0") return 0s;
  double total = 0;
  do {
    const auto unit_start = std::min(rest.find_first_not_of("0123456789."), rest.size());
    const auto unit_end = std::min(rest.find_first_of(digits, unit_start), rest.size());
    const auto count = parse_number(rest.substr(0, unit_start));
    const auto unit = seconds_in_unit(trim(rest.substr(unit_start, unit_end - unit_start)));
    if (!count || !unit) return std::nullopt;
    total += *count * *unit;
    rest.remove_prefix(unit_end);
  } while (!rest.empty());
  if (total > 200 * hours_per_year * 3600) return std::nullopt;
  return Duration{std::llround(total)};
}

}  // namespace buoyd
