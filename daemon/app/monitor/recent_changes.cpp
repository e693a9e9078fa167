#include "app/monitor/recent_changes.h"

#include <set>

#include "store/changes.h"

namespace buoyd {

Json recent_changes_json(const QueryContext& context, std::optional<std::int64_t> after) {
  const std::int64_t last = store::newest_change(context.database);
  const auto changes = store::changes_after(context.database, after.value_or(last));
  const bool is_known = after && *after + std::ssize(changes) == last;
  std::set<std::string> stations;
  for (const store::Change& change : changes) stations.insert(change.station);
  return {{"now", format_time(context.now)}, {"last", last}, {"stations", is_known ? Json(stations) : Json()}};
}

}  // namespace buoyd
