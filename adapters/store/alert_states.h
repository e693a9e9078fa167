#pragma once

#include <map>

#include "rules/alert.h"
#include "store/stations.h"

namespace buoyd::store {

/// By rule.
[[nodiscard]] std::map<std::string, AlertState> load_alert_states(Database& database, StationKey station);
void save_alert_state(Database& database, StationKey station, std::string_view rule, const AlertState& state);
void remove_alert_state(Database& database, StationKey station, std::string_view rule);

}  // namespace buoyd::store
