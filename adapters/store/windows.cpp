#include "store/windows.h"

namespace buoyd::store {

std::vector<Window> load_windows(Database& database, StationKey station, std::string_view activity, Time ending_after) {
  std::vector<Window> windows;
  Query row = database.query(
      "SELECT id, starts, ends, chance, cancelled, confirmed, buoy_silent, broken, sequence, updated, cycle "
      "FROM windows WHERE station = ? AND ends > ? AND activity = ? ORDER BY starts, id",
      station, ending_after, activity);
  while (row.next()) {
    windows.push_back({row.text(),
                       {row.time(), row.time()},
                       row.maybe_real(),
                       row.integer() != 0,
                       row.integer() != 0,
                       row.integer() != 0,
                       row.integer() != 0,
                       row.integer(),
                       row.time(),
                       row.time()});
  }
  return windows;
}

void save_window(Database& database, StationKey station, std::string_view activity, const Window& window) {
  database.execute("REPLACE INTO windows VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", window.id, station, activity,
                   window.spell.start, window.spell.end, window.chance, window.cancelled, window.confirmed,
                   window.buoy_silent, window.broken, window.sequence, window.updated, window.cycle);
}

bool window_exists(Database& database, std::string_view id) {
  return database.integer("SELECT 1 FROM windows WHERE id = ?", id).has_value();
}

std::vector<std::string> activities_with_windows(Database& database, StationKey station, Time time) {
  std::vector<std::string> names;
  Query row = database.query("SELECT DISTINCT activity FROM windows WHERE station = ? AND ends > ? AND NOT cancelled",
                             station, time);
  while (row.next()) names.push_back(row.text());
  return names;
}

void save_announced_chance(Database& database, StationKey station, const Activity& activity,
                           const AnnouncedChance& announced) {
  database.execute("INSERT OR IGNORE INTO promises VALUES (?, ?, ?, ?, ?, ?)", station, activity.name,
                   to_text(activity.when), announced.spell.end, announced.spell.start, announced.chance);
}

std::vector<AnnouncedChance> load_announced_chances(Database& database, StationKey station, const Activity& activity,
                                                    Period period) {
  std::vector<AnnouncedChance> chances;
  Query row = database.query(
      "SELECT starts, ends, chance FROM promises WHERE station = ? AND activity = ? AND limits = ? "
      "AND ends BETWEEN ? AND ?",
      station, activity.name, to_text(activity.when), period);
  while (row.next()) chances.push_back({{row.time(), row.time()}, row.real()});
  return chances;
}

}  // namespace buoyd::store
