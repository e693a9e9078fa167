#include "text/zone.h"

#include <date/tz.h>
#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {
namespace {

/// Zone files list changes up to 2037, and this library ignores the rule that follows. The calendar repeats every 28
/// years, so an earlier year stands in.
Time within_tables(Time time) {
  constexpr Days calendar_cycle{28 * 365 + 7};
  while (time >= month_start(2038, 1)) time -= calendar_cycle;
  return time;
}

}  // namespace

Zone::Zone(const std::string& name) {
  if (lower(name) == "utc") return;
  for (const date::time_zone& zone : date::get_tzdb().zones) {
    if (lower(zone.name()) == lower(name)) zone_ = &zone;
  }
  if (zone_ == nullptr)
    throw UsageError(fmt::format("unknown time zone {}; write it like America/Los_Angeles", excerpt(name)));
}

std::string Zone::name() const {
  return zone_ == nullptr ? "UTC" : zone_->name();
}

Duration Zone::offset(Time time) const {
  return zone_ == nullptr ? 0s : zone_->get_info(within_tables(time)).offset;
}

std::string Zone::abbreviation(Time time) const {
  return zone_ == nullptr ? "UTC" : zone_->get_info(within_tables(time)).abbrev;
}

std::string Zone::wall_clock(Time time) const {
  constexpr std::string_view weekdays = "SunMonTueWedThuFriSat";
  const Time local = time + offset(time);
  const CalendarTime civil = to_calendar(local);
  const std::size_t weekday = std::chrono::weekday(std::chrono::floor<Days>(local)).c_encoding();
  return fmt::format("{} {} {} {:02}:{:02}", weekdays.substr(3 * weekday, 3), civil.day, month_name(civil.month),
                     civil.hour, civil.minute);
}

std::string Zone::describe(Time time) const {
  return wall_clock(time) + " " + abbreviation(time);
}

std::string Zone::describe(Time start, Time end) const {
  return (offset(start) == offset(end) ? wall_clock(start) : describe(start)) + " to " + describe(end);
}

}  // namespace buoyd
