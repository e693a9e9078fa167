#include <fmt/format.h>

#include "base/strings.h"
#include "config/readers.h"

namespace buoyd {
namespace {

WorkingHours read_hours(const TomlSection& section) {
  const std::string text = replace_all(section.required_text("hours"), "\u2013", "-");
  const auto ends = split(text, '-');
  const auto of_day = [](std::string_view clock) {
    const auto time = trim(clock) == "24:00" ? from_unix(86400) : parse_time(fmt::format("1970-01-01 {}", trim(clock)));
    return time && !trim(clock).empty() ? std::optional{time->time_since_epoch()} : std::nullopt;
  };
  const auto start = of_day(ends.front());
  const auto end = of_day(ends.back());
  if (ends.size() != 2 || !start || !end || start == end)
    section.fail("hours", R"(hours must be local times of day, like "06:00-18:00")");
  return {*start, *end};
}

ActivityConfig read_activity(const TomlSection& section, const Config& config) {
  section.allow({"name", "when", "duration", "alpha", "model", "daylight", "hours", "min_chance", "horizon", "min_move",
                 "confirm_before", "severity", "sinks", "stations"});
  const Severity severity = read_severity(section, Severity::warning);
  ActivityConfig entry{{}, read_routing(section, config, severity), severity};
  Activity& activity = entry.activity;
  activity.name =
      unique_name(section, config.activities, [](const ActivityConfig& other) { return other.activity.name; });
  activity.when = read_condition(section, "when");
  section.at("when", [&] { check_limits(activity.when); });
  if (!section.has("duration"))
    section.fail("duration", R"(duration is missing; add how long the work takes, like duration = "12h")");
  activity.duration = *section.duration("duration");
  activity.alpha = section.number("alpha", 0.1, 1).value_or(activity.alpha);
  activity.model = section.text("model").value_or("");
  check_model(section, "model", activity.model, entry.routing, config);
  activity.daylight = section.flag("daylight").value_or(false);
  if (section.has("hours")) activity.hours = read_hours(section);
  activity.min_chance = section.number("min_chance", 0, 1).value_or(activity.min_chance);
  activity.horizon = section.duration("horizon").value_or(activity.horizon);
  activity.min_move = section.duration("min_move", 0s).value_or(activity.min_move);
  activity.confirm_before = section.duration("confirm_before", 1min).value_or(activity.confirm_before);
  return entry;
}

}  // namespace

void read_activities(const TomlSection& top, Config& config) {
  for (const TomlSection& section : top.tables("activity")) config.activities.push_back(read_activity(section, config));
}

}  // namespace buoyd
