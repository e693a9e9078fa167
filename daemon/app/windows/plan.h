#pragma once

#include "app/common/query_context.h"
#include "windows/planner.h"

namespace buoyd {

/// The config's activities for the station.
[[nodiscard]] std::vector<ActivityConfig> activities_of(const Config& config, const Station& station);

[[nodiscard]] WorkSite work_site_of(const QueryContext& context, const Station& station);
/// The activity's own, or else the station's.
[[nodiscard]] std::vector<std::string> models_for(const QueryContext& context, const Station& station,
                                                  const Activity& activity);
/// Empty unless the activity has a limit on the tide.
[[nodiscard]] Series tide_for(const QueryContext& context, const Station& station, const Activity& activity,
                              Period period);

/// A plan, with the forecasts that it rests on.
struct StationPlan : Plan {
  ChosenForecasts chosen;
};

enum class PlanFor : std::uint8_t { listing, news };

/// Reads what the planner needs from the store, and calls it.
[[nodiscard]] StationPlan plan_of(const QueryContext& context, const Station& station, const Activity& activity,
                                  std::vector<Window> announced, PlanFor purpose);

/// Without the forecast, which is the costly part.
[[nodiscard]] Truth is_workable_now(const QueryContext& context, const Station& station, const Activity& activity);

/// The first activity's finding that the buoy contradicts the model, as a `contradiction` term.
[[nodiscard]] std::optional<Reading> read_contradiction(const QueryContext& context, const Station& station,
                                                        const std::string& model);

/// Lifts the blocks that the buoy's records so far have set. It takes its own transaction.
void unblock(const QueryContext& context, const Station& station);

}  // namespace buoyd
