#include <fmt/format.h>

#include "app/windows/windows_document.h"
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

std::string escaped(std::string_view text) {
  return replace_all(replace_all(replace_all(one_line(text), "\\", "\\\\"), ";", "\\;"), ",", "\\,");
}

std::string stamp(Time time) {
  return replace_all(replace_all(format_time(time), "-", ""), ":", "");
}

std::string event(const QueryContext& context, const Station& station, const Activity& activity, const Window& window) {
  const std::string chance = window.chance && !window.cancelled ? fmt::format(" ({:.0f}%)", 100 * *window.chance) : "";
  const auto said = store::last_announced(context.database, "window/" + window.id);
  // Some calendars ignore the status, so the title says it too.
  const std::string title =
      fmt::format("{}{} at {}{}", window.cancelled ? "CANCELLED: " : "", activity.name, station.name(), chance);
  return "BEGIN:VEVENT\r\n" + property("UID", window.id + "@buoyd") + property("DTSTAMP", stamp(window.updated)) +
         property("SEQUENCE", std::to_string(window.sequence - 1)) + property("DTSTART", stamp(window.spell.start)) +
         property("DTEND", stamp(window.spell.end)) + property("SUMMARY", escaped(title)) +
         property("DESCRIPTION", escaped(said ? said->text : to_text(activity.when))) +
         property("STATUS", window.cancelled   ? "CANCELLED"
                            : window.confirmed ? "CONFIRMED"
                                               : "TENTATIVE") +
         "TRANSP:TRANSPARENT\r\nEND:VEVENT\r\n";
}

}  // namespace

std::string windows_calendar(const QueryContext& context, const std::vector<Station>& stations) {
  std::string text =
      "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//buoyd//weather "
      "windows//EN\r\nREFRESH-INTERVAL;VALUE=DURATION:PT30M\r\n";
  text += property("X-WR-CALNAME", is_simulated(context.database) ? "Weather windows (simulated)" : "Weather windows");
  for (const Station& station : stations) {
    for (const ActivityConfig& config : activities_of(context.config, station)) {
      for (const Window& window :
           store::load_windows(context.database, station.key, config.activity.name, context.now - Days{7})) {
        text += event(context, station, config.activity, window);
      }
    }
  }
  return text + "END:VCALENDAR\r\n";
}

}  // namespace buoyd
