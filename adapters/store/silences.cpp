#include "store/silences.h"

namespace buoyd::store {

std::int64_t add_silence(Database& database, const Silence& silence) {
  database.execute("INSERT INTO silences (rule, station, created, until, comment) VALUES (?, ?, ?, ?, ?)", silence.rule,
                   silence.station, silence.created, silence.until, silence.comment);
  return database.last_id();
}

bool remove_silence(Database& database, std::int64_t id) {
  return database.execute("DELETE FROM silences WHERE id = ?", id) > 0;
}

std::vector<Silence> silences_in_force(Database& database, Time now) {
  std::vector<Silence> silences;
  Query row = database.query(
      "SELECT id, rule, station, created, until, comment FROM silences WHERE until > ? ORDER BY id", now);
  while (row.next()) silences.push_back({row.integer(), row.text(), row.text(), row.time(), row.time(), row.text()});
  return silences;
}

}  // namespace buoyd::store
