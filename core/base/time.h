#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace buoyd {

using Time = std::chrono::sys_seconds;
using Duration = std::chrono::seconds;
using Days = std::chrono::days;
using namespace std::chrono_literals;

constexpr double hours_per_year = 8766;
constexpr Time earliest_time{std::chrono::sys_days{std::chrono::year{1900} / 1 / 1}};
constexpr Time latest_time{std::chrono::sys_days{std::chrono::year{2200} / 1 / 1}};

/// Stands for the time of a record that has none, as a stationary model run's has not.
constexpr Time no_time = earliest_time;

/// Both ends are included.
struct Period {
  Time from = earliest_time;
  Time to = latest_time;

  [[nodiscard]] bool contains(Time time) const { return from <= time && time <= to; }
  bool operator==(const Period&) const = default;
};

/// A UTC calendar date and time of day.
struct CalendarTime {
  int year = 1970;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
};

/// Nothing for a date that does not exist or lies outside 1900-2199.
[[nodiscard]] std::optional<Time> make_time(const CalendarTime& civil);
[[nodiscard]] CalendarTime to_calendar(Time time);
/// `month` may run past 12 or below 1.
[[nodiscard]] Time month_start(int year, int month);
[[nodiscard]] std::string_view month_name(int month);
/// 0 for January.
[[nodiscard]] inline std::size_t month_index(Time time) {
  return static_cast<std::size_t>(to_calendar(time).month - 1);
}

[[nodiscard]] inline Time day_start(Time time) {
  return std::chrono::floor<Days>(time);
}
[[nodiscard]] inline std::int64_t unix_seconds(Time time) {
  return time.time_since_epoch().count();
}
[[nodiscard]] inline Time from_unix(std::int64_t seconds) {
  return Time{Duration{seconds}};
}
[[nodiscard]] inline double in_hours(Duration duration) {
  return static_cast<double>(duration.count()) / 3600;
}

/// `2022-06-05T12:50:00Z`.
[[nodiscard]] std::string format_time(Time time);
/// `2022-06-05`.
[[nodiscard]] std::string format_date(Time time);
/// `20220605`.
[[nodiscard]] std::string format_compact_date(Time time);
/// Exact, as a config spells it: `90m`, `24h`, `7d`.
[[nodiscard]] std::string format_duration(Duration duration);
/// Rounded, for people: `12 min`, `3.5 h`, `4 d`.
[[nodiscard]] std::string describe_duration(Duration duration);

/// A year-first date with an optional time and zone, as ISO 8601 and its looser spellings give it. UTC by default.
[[nodiscard]] std::optional<Time> parse_time(std::string_view text);
/// All of a year, month or day, or one instant.
[[nodiscard]] std::optional<Period> parse_period(std::string_view text);
/// `90s`, `10m`, `1.5h`, `1h30m`, `7 days`; at most 200 years.
[[nodiscard]] std::optional<Duration> parse_duration(std::string_view text);

}  // namespace buoyd
