#include "store/changes.h"

#include "store/enum_names.h"

namespace buoyd::store {
namespace {

constexpr std::int64_t changes_kept = 5000;
constexpr EnumNames<ChangeKind, 5> change_kinds{{"record", "report", "forecast", "message", "feed"}};

}  // namespace

std::string_view name_of(ChangeKind kind) {
  return change_kinds.name(kind);
}

void note_change(Database& database, ChangeKind kind, std::string_view station) {
  database.execute("INSERT INTO changes (kind, station) VALUES (?, ?)", name_of(kind), station);
  const std::int64_t id = database.last_id();
  if (id % 100 == 0) database.execute("DELETE FROM changes WHERE id <= ?", id - changes_kept);
}

std::vector<Change> changes_after(Database& database, std::int64_t id) {
  std::vector<Change> changes;
  for (Query row = database.query("SELECT id, kind, station FROM changes WHERE id > ? ORDER BY id", id); row.next();) {
    changes.push_back({row.integer(), change_kinds.value(row.text()), row.text()});
  }
  return changes;
}

std::int64_t newest_change(Database& database) {
  return database.integer("SELECT max(id) FROM changes").value_or(0);
}

}  // namespace buoyd::store
