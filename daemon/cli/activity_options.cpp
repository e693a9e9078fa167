#include "cli/activity_options.h"

#include <string>

#include "app/windows/plan.h"
#include "base/strings.h"

namespace buoyd {

std::vector<Activity> activities_from(const Arguments& arguments, const Config& config, const Station& station) {
  std::vector<Activity> activities;
  std::vector<std::string> names;
  for (const ActivityConfig& each : activities_of(config, station)) {
    names.push_back(each.activity.name);
    if (arguments.has("--activity") ? each.activity.name == arguments.text("--activity") : !arguments.has("--when"))
      activities.push_back(each.activity);
  }
  if (activities.empty() && arguments.has("--activity"))
    throw UsageError(unknown_name("activity", arguments.text("--activity"), names));
  if (activities.empty() && arguments.has("--when")) activities.emplace_back().name = "one-off";
  for (Activity& activity : activities) {
    if (arguments.has("--when")) check_limits(activity.when = parse_condition(arguments.text("--when")));
    activity.duration = arguments.duration("--duration").value_or(activity.duration);
    activity.alpha = arguments.number("--alpha", 0.1, 1).value_or(activity.alpha);
    activity.model = arguments.text("--model", activity.model);
  }
  return activities;
}

}  // namespace buoyd
