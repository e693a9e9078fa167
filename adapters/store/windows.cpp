#include "store/windows.h"

namespace buoyd::store {

std::vector<Window> load_windows(Database& database, StationKey station, std::string_view activity, Time ending_after) {
  using enum Window::State;
  std::vector<Window> windows;
  Query row = database.query(
      "SELECT id, starts, ends, chance, job_chance, best_chance, best_start, unconfirmed_since, merged_into, "
      "buoy_silent, "
      "broken, sequence, updated, cycle, cancelled, closed, confirmed "
      "FROM windows WHERE station = ? AND ends > ? AND activity = ? ORDER BY starts, id",
      station, ending_after, activity);
  while (row.next()) {
    Window window{row.text(),         {row.time(), row.time()},
                  tentative,          {row.maybe_real(), row.maybe_real(), row.maybe_real(), row.maybe_time()},
                  row.maybe_time(),   row.text(),
                  row.integer() != 0, row.integer() != 0,
                  row.integer(),      row.time(),
                  row.time()};
    const bool is_cancelled = row.integer() != 0;
    const bool is_closed = row.integer() != 0;
    const bool is_confirmed = row.integer() != 0;
    window.state = is_cancelled               ? (window.merged_into.empty() ? cancelled : merged)
                   : is_closed                ? closed
                   : is_confirmed             ? confirmed
                   : window.unconfirmed_since ? unconfirmed
                                              : tentative;
    windows.push_back(std::move(window));
  }
  return windows;
}

void save_window(Database& database, StationKey station, std::string_view activity, const Window& window) {
  const WindowChances& chances = window.chances;
  database.execute(
      "REPLACE INTO windows (id, station, activity, starts, ends, chance, job_chance, best_chance, best_start, "
      "unconfirmed_since, merged_into, buoy_silent, broken, sequence, updated, cycle, cancelled, closed, confirmed) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      window.id, station, activity, window.spell.start, window.spell.end, chances.whole, chances.job, chances.best,
      chances.best_start, window.unconfirmed_since, window.merged_into, window.buoy_silent, window.broken,
      window.sequence, window.updated, window.cycle, window.is_withdrawn(), window.state == Window::State::closed,
      window.state == Window::State::confirmed);
}

void note_chances(Database& database, StationKey station, std::string_view activity) {
  database.execute("INSERT OR IGNORE INTO activities_with_chances VALUES (?, ?)", station, activity);
}

bool has_had_chances(Database& database, StationKey station, std::string_view activity) {
  return database.integer("SELECT 1 FROM activities_with_chances WHERE station = ? AND activity = ?", station, activity)
      .has_value();
}

bool window_exists(Database& database, std::string_view id) {
  return database.integer("SELECT 1 FROM windows WHERE id = ?", id).has_value();
}

std::vector<std::string> activities_with_windows(Database& database, StationKey station, Time time) {
  std::vector<std::string> names;
  Query row = database.query("SELECT DISTINCT activity FROM windows WHERE station = ? AND ends > ? ORDER BY activity",
                             station, time);
  while (row.next()) names.push_back(row.text());
  return names;
}

void save_announced_chance(Database& database, StationKey station, const Activity& activity,
                           const AnnouncedChance& announced) {
  database.execute("INSERT OR IGNORE INTO promises VALUES (?, ?, ?, ?, ?, ?)", station, activity.name,
                   to_text(activity.limits()), announced.spell.end, announced.spell.start, announced.chance);
}

std::vector<AnnouncedChance> load_announced_chances(Database& database, StationKey station, const Activity& activity,
                                                    Period period) {
  std::vector<AnnouncedChance> chances;
  Query row = database.query(
      "SELECT starts, ends, chance FROM promises WHERE station = ? AND activity = ? AND limits = ? "
      "AND ends BETWEEN ? AND ?",
      station, activity.name, to_text(activity.limits()), period);
  while (row.next()) chances.push_back({{row.time(), row.time()}, row.real()});
  return chances;
}

}  // namespace buoyd::store
