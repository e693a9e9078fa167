#include <fmt/format.h>

#include "app/windows/windows_document.h"
#include "app/windows/wording.h"
#include "base/strings.h"
#include "store/outbox.h"
#include "store/windows.h"

namespace buoyd {
namespace {

/// RFC 5545 folds lines at 75 bytes, counting the space that continues one.
constexpr std::size_t longest_line = 74;

std::string property(std::string_view name, std::string_view value) {
  const std::string line = fmt::format("{}:{}", name, value);
  std::vector<std::string> pieces;
  for (std::string_view rest = line; !rest.empty();) {
    rest.remove_prefix(std::max<std::size_t>(pieces.emplace_back(clip(rest, longest_line)).size(), 1));
  }
  return join(pieces, "\r\n ") + "\r\n";
}

std::string calendar_text(std::string_view text) {
  return replace_all(replace_all(replace_all(one_line(text), "\\", "\\\\"), ";", "\\;"), ",", "\\,");
}

std::string stamp(Time time) {
  return replace_all(replace_all(format_time(time), "-", ""), ":", "");
}

std::string event(const QueryContext& context, const Station& station, const std::string& activity,
                  const Window& window) {
  const auto job_chance = window.is_withdrawn() ? std::nullopt : window.chances.job;
  const std::string chance = job_chance ? " (" + describe_chance(*job_chance) + ")" : "";
  const auto said = store::last_announced(context.database, "window/" + window.id);
  // Some calendars ignore the status, so the title says it too.
  const std::string_view prefix = window.state == Window::State::merged        ? "Merged: "
                                  : window.state == Window::State::cancelled   ? "CANCELLED: "
                                  : window.state == Window::State::unconfirmed ? "Not confirmed: "
                                  : window.state == Window::State::closed      ? "Closed: "
                                                                               : "";
  const std::string title = fmt::format("{}{} at {}{}", prefix, activity, station.name(), chance);
  return "BEGIN:VEVENT\r\n" + property("UID", window.id + "@buoyd") + property("DTSTAMP", stamp(window.updated)) +
         property("SEQUENCE", std::to_string(window.sequence - 1)) + property("DTSTART", stamp(window.spell.start)) +
         property("DTEND", stamp(window.spell.end)) + property("SUMMARY", calendar_text(title)) +
         property("DESCRIPTION", calendar_text(said ? said->text : activity)) +
         property("STATUS", window.is_withdrawn()                      ? "CANCELLED"
                            : window.state == Window::State::confirmed ? "CONFIRMED"
                                                                       : "TENTATIVE") +
         (window.merged_into.empty()
              ? ""
              : property("RELATED-TO", window.merged_into + "@buoyd") + property("X-MERGED-INTO", window.merged_into)) +
         "TRANSP:TRANSPARENT\r\nEND:VEVENT\r\n";
}

}  // namespace

std::string windows_calendar(const QueryContext& context, const std::vector<Station>& stations) {
  std::string text =
      "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//buoyd//weather "
      "windows//EN\r\nREFRESH-INTERVAL;VALUE=DURATION:PT30M\r\n";
  text += property("X-WR-CALNAME", is_simulated(context.database) ? "Weather windows (simulated)" : "Weather windows");
  for (const Station& station : stations) {
    for (const std::string& activity :
         store::activities_with_windows(context.database, station.key, context.now - Days{7})) {
      for (const Window& window : store::load_windows(context.database, station.key, activity, context.now - Days{7})) {
        text += event(context, station, activity, window);
      }
    }
  }
  // RFC 5545 asks for at least one component, and no calendar shows this one.
  if (!contains(text, "\r\nBEGIN:VEVENT\r\n")) {
    text +=
        "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\nTZOFFSETFROM:+0000\r\n"
        "TZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n";
  }
  return text + "END:VCALENDAR\r\n";
}

}  // namespace buoyd
