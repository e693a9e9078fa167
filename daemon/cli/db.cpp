#include <fmt/format.h>

#include "app/ingest/stations.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "store/records.h"
#include "store/schema.h"
#include "store/upkeep.h"

namespace buoyd {
namespace {

namespace fs = std::filesystem;

/// `buoyd-20260105T030000Z.db`, which sorts by time.
std::string dated_name(const fs::path& database, Time now) {
  std::string stamp = format_time(now);
  std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
  return fmt::format("{}-{}.db", database.stem().string(), stamp);
}

void keep_newest(const fs::path& newest, const fs::path& database, std::size_t count) {
  std::vector<fs::path> backups;
  for (const fs::path& file : fs::directory_iterator(newest.parent_path())) {
    const std::string name = file.filename().string();
    const bool dated = name.starts_with(database.stem().string() + "-") && name.ends_with("Z.db");
    if (dated && name.size() == newest.filename().string().size() && file != newest) backups.push_back(file);
  }
  std::ranges::sort(backups, std::greater());
  for (std::size_t i = count - 1; i < backups.size(); ++i) fs::remove(backups[i]);
}

int backup(const Arguments& arguments) {
  const fs::path target = arguments.text("--out", arguments.text("TARGET"));
  if (target.empty()) throw UsageError("name the backup's file or folder: buoyd db backup --out FILE");
  const auto keep = arguments.number("--keep", 1, 1e6);
  const bool is_folder = fs::is_directory(target) || !target.has_filename();
  if (keep && !is_folder) throw UsageError("--keep goes with a folder; end its name with /");
  const CommandContext command(arguments);
  store::Database& database = command.context().database;
  if (is_folder) fs::create_directories(target);
  const fs::path copy = is_folder ? target / dated_name(database.path(), command.context().now) : target;
  if (fs::exists(copy)) throw UsageError(copy.string() + " exists, and is left alone; choose another name");
  store::back_up(database, copy);
  if (keep) keep_newest(copy, database.path(), static_cast<std::size_t>(*keep));

  Document document;
  document.json = {{"backup", copy.string()}, {"bytes", fs::file_size(copy)}};
  document.tables = {{"backup", "Backed up", {{"backup", "File"}, {"bytes", "Bytes"}}, Json::array({document.json})}};
  print(document, arguments);
  return 0;
}

Table stations_table(const QueryContext& context, const std::vector<Station>& stations) {
  Table table{"stations",
              "Stations",
              {{"station", "Station"}, {"records", "Records"}, {"usable", "Usable"}, {"depth_m", "Depth (m)", 1}}};
  for (const Station& station : stations) {
    table.rows.push_back({{"station", station.id},
                          {"records", store::count_records(context.database, station.key, {}, false)},
                          {"usable", store::count_records(context.database, station.key, {}, true)},
                          {"depth_m", number(station.depth_m())}});
  }
  return table;
}

int check_database(const Arguments& arguments) {
  const CommandContext command(arguments);
  const QueryContext& context = command.context();
  const auto damage = store::find_damage(context.database);
  const std::string file = context.database.path().string();
  Document document;
  document.tables = {stations_table(context, damage.empty() ? command.stations(arguments) : std::vector<Station>{})};
  document.json = {{"database", file},
                   {"format", store::schema_version()},
                   {"ok", damage.empty()},
                   {"damage", damage},
                   {"stations", document.tables.front().rows}};
  document.summary = {damage.empty() ? fmt::format("{} is sound (format {}).", file, store::schema_version())
                                     : file + " is damaged; restore a backup."};
  document.notes = damage;
  print(document, arguments);
  return damage.empty() ? 0 : 1;
}

int recompute(const Arguments& arguments) {
  const auto depth_m = depth_from(arguments);
  if (depth_m && !arguments.has("--station")) throw UsageError("--depth goes with a --station");
  static_cast<void>(CommandContext(arguments));  // A mistyped name must not make a new database.
  const CommandContext command(arguments, store::Database::Access::write);
  const QueryContext& context = command.context();
  for (const Station& known : command.stations(arguments)) {
    store::Station station;
    {
      store::Transaction transaction(context.database);
      station = register_station(context.database, context.config, parse_station_id(known.id), depth_m, context.now);
      station.recomputed_to = earliest_time;
      store::save_station(context.database, station);
      transaction.commit();
    }
    finish_recomputing(context.database, station);
  }
  store::flush_to_disk(context.database);
  Document document;
  document.summary = {"Every derived value has been computed again."};
  document.tables = {stations_table(context, command.stations(arguments))};
  document.json = {{"stations", document.tables.front().rows}};
  print(document, arguments);
  return 0;
}

int db(const Arguments& arguments) {
  return run_action({{"check", &check_database}, {"backup", &backup}, {"recompute", &recompute}}, arguments);
}

}  // namespace

Command db_command() {
  return {"db",
          "Check, back up or recompute the database, also while the daemon runs",
          {"buoyd db check", "buoyd db backup --out copy.db", "buoyd db backup --out backups/ --keep 7",
           "buoyd db recompute --station 46022 --depth 631"},
          {{"ACTION", "", "check (the default), backup or recompute"},
           {"TARGET", "", "The same as --out"},
           {"--out", "PATH", "The backup's file, or a folder for a dated one"},
           {"--keep", "N", "Remove all but this many of the folder's dated backups"},
           {"--station", "ID", "Only this station"},
           {"--depth", "M", "Recompute the station with this depth"},
           options::config,
           options::db,
           options::format,
           options::now},
          &db};
}

}  // namespace buoyd
