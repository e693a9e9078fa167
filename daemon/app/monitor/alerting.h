#pragma once

#include <map>

#include "app/common/publish.h"

namespace buoyd {

/// Why a station is being looked at.
struct ReviewTrigger {
  bool new_data = false;                ///< Otherwise only time has passed.
  std::optional<Time> earliest_change;  ///< Of live data just stored. History never sets it, and so sends no alerts.
  bool caught_up = true;  ///< False during the first poll, when the data's age says nothing about the buoy yet.
};

struct AlertUpdate {
  store::StationKey station = 0;
  std::map<std::string, AlertState> states{};  ///< Those that have changed, by rule.
  std::vector<RoutedMessage> messages{};
};

/// Judges the station's rules and words what is news. It only reads.
[[nodiscard]] AlertUpdate review_alerts(const QueryContext& context, const Station& station,
                                        const ReviewTrigger& trigger);
/// Call it inside a transaction.
void save_alerts(store::Database& database, const AlertUpdate& update);

/// Forgets the states of rules that the config no longer has.
void drop_obsolete_alert_states(const QueryContext& context, const Station& station);

}  // namespace buoyd
