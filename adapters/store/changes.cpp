#include "store/changes.h"

namespace buoyd::store {
namespace {

constexpr std::int64_t changes_kept = 5000;

}  // namespace

void note_change(Database& database, std::string_view kind, std::string_view station) {
  database.execute("INSERT INTO changes (kind, station) VALUES (?, ?)", kind, station);
  const std::int64_t id = database.last_id();
  if (id % 100 == 0) database.execute("DELETE FROM changes WHERE id <= ?", id - changes_kept);
}

std::vector<Change> changes_after(Database& database, std::int64_t id) {
  std::vector<Change> changes;
  for (Query row = database.query("SELECT id, kind, station FROM changes WHERE id > ? ORDER BY id", id); row.next();) {
    changes.push_back({row.integer(), row.text(), row.text()});
  }
  return changes;
}

std::int64_t newest_change(Database& database) {
  return database.integer("SELECT max(id) FROM changes").value_or(0);
}

}  // namespace buoyd::store
