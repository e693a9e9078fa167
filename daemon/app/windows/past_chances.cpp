#include "app/windows/past_chances.h"

#include "app/common/observations.h"
#include "store/windows.h"

namespace buoyd {

ChanceScore score_of(const QueryContext& context, const Station& station, const Activity& activity) {
  const Period year{context.now - Days{366}, context.now};
  const auto announced = store::load_announced_chances(context.database, station.key, activity, year);
  if (announced.empty()) return {};
  const Observations observations = load_observations(context, station, activity.limits(), year);
  std::vector<std::vector<Slot>> slots_by_step;
  for (const ActivityStep& step : activity.steps)
    slots_by_step.push_back(observed_slots(step.when, observations, year));
  return score_chances(activity, announced, slots_by_step);
}

}  // namespace buoyd
