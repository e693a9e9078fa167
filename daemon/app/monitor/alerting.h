#pragma once

#include "app/common/query_context.h"

namespace buoyd {

/// Why a station is being looked at.
struct ReviewTrigger {
  bool new_data = false;                ///< Otherwise only time has passed.
  std::optional<Time> earliest_change;  ///< Of live data just stored. History never sets it, and so sends no alerts.
  bool caught_up = true;  ///< False during the first poll, when the data's age says nothing about the buoy yet.
};

/// Brings the station's alert states up to date and publishes what is news. Call it inside a transaction.
void review_alerts(const QueryContext& context, const Station& station, const ReviewTrigger& trigger);

/// Forgets the states of rules that the config no longer has.
void drop_obsolete_alert_states(const QueryContext& context, const Station& station);

}  // namespace buoyd
