#pragma once

#include "query/scope.h"

namespace buoyd {

/// Why a station is being looked at.
struct Occasion {
  bool new_data = false;                ///< Otherwise only time has passed.
  std::optional<Time> earliest_change;  ///< Of live data just stored. History never sets it, and so sends no alerts.
  bool caught_up = true;  ///< False during the first poll, when the data's age says nothing about the buoy yet.
};

/// Brings the station's alert states up to date and publishes what is news. Call it inside a transaction.
void review_alerts(const Scope& scope, const Station& station, const Occasion& occasion);

/// Forgets the states of rules that the config no longer has.
void drop_obsolete_alert_states(const Scope& scope, const Station& station);

}  // namespace buoyd
