#pragma once

#include <map>
#include <set>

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
  std::set<std::string> rules_on_clock{};  ///< Of those that changed, the ones that time alone can change.
};

/// Judges the station's rules and words what is news. It only reads.
[[nodiscard]] AlertUpdate review_alerts(const QueryContext& context, const Station& station,
                                        const ReviewTrigger& trigger);
/// Call it inside a transaction.
void save_alerts(store::Database& database, const AlertUpdate& update);

/// For an alert that was sent while its record could not be stored: makes sure that it is resolved in its time, even if
/// that record never comes again. Call it inside a transaction.
void save_as_announced(store::Database& database, const Message& fired);

/// Forgets the states of rules that the config no longer has.
void drop_obsolete_alert_states(const QueryContext& context, const Station& station);

}  // namespace buoyd
