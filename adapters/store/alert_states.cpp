#include "store/alert_states.h"

namespace buoyd::store {

std::map<std::string, AlertState> load_alert_states(Database& database, StationKey station) {
  std::map<std::string, AlertState> states;
  Query row = database.query(
      "SELECT rule, firing, announced_firing, changes, evaluated, pending_since, changed, detail, value "
      "FROM alert_states WHERE station = ?",
      station);
  while (row.next()) {
    AlertState& state = states[row.text()];
    state = {row.integer() != 0, row.integer() != 0, row.integer(), row.maybe_time(),
             row.maybe_time(),   row.maybe_time(),   row.text(),    row.maybe_real()};
  }
  return states;
}

void save_alert_state(Database& database, StationKey station, std::string_view rule, const AlertState& state) {
  database.execute("REPLACE INTO alert_states VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", station, rule, state.firing,
                   state.announced_firing, state.changes, state.evaluated, state.pending_since, state.changed,
                   state.detail, state.value);
}

void remove_alert_state(Database& database, StationKey station, std::string_view rule) {
  database.execute("DELETE FROM alert_states WHERE station = ? AND rule = ?", station, rule);
}

}  // namespace buoyd::store
