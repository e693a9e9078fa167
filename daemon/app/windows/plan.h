#pragma once

#include "app/common/query_context.h"
#include "windows/tracker.h"
#include "windows/workability.h"

namespace buoyd {

/// Whether the buoy says that the work could be done now.
struct Present {
  Truth workable = Truth::unknown;
  std::string why;
  std::optional<Binding> binding;
  std::optional<Time> measured;  ///< When the oldest of the readings was.
  std::optional<Time> broken;    ///< When the newest of those that break a limit was.
};

/// An activity's outlook at one station.
struct Plan {
  Present present;
  bool off_hours = false;  ///< It is dark, or outside working hours.
  std::optional<JobForecast> job_forecast;
  std::string why_no_forecast;

  /// The weather's verdict, or no if it is off hours.
  [[nodiscard]] Truth workable_now() const { return off_hours ? Truth::no : present.workable; }
};

/// Without the forecast, which is the costly part.
[[nodiscard]] Plan present_plan(const QueryContext& context, const Station& station, const Activity& activity);
[[nodiscard]] Plan plan_of(const QueryContext& context, const Station& station, const Activity& activity);

/// The config's activities for the station.
[[nodiscard]] std::vector<ActivityConfig> activities_of(const Config& config, const Station& station);

/// How the chances announced over the last year turned out.
[[nodiscard]] ChanceScore score_of(const QueryContext& context, const Station& station, const Activity& activity);

/// The first readings in the period that broke a limit, with their time; empty if none did.
[[nodiscard]] std::string first_breach(const QueryContext& context, const Station& station, const Activity& activity,
                                       Period period);

}  // namespace buoyd
