#include <fmt/format.h>

#include "app/ingest/recompute.h"
#include "app/monitor/upkeep.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "store/upkeep.h"

namespace buoyd {
namespace {

int backup(const Arguments& arguments) {
  const std::filesystem::path target = arguments.text("--out", arguments.text("TARGET"));
  if (target.empty()) throw UsageError("name the backup's file or folder: buoyd db backup --out FILE");
  const auto keep = arguments.number("--keep", 1, 1e6);
  if (keep && !names_folder(target)) throw UsageError("--keep goes with a folder; end its name with /");
  const CommandContext context(arguments);
  const auto copies = keep ? std::optional{static_cast<std::size_t>(*keep)} : std::nullopt;
  print(backup_document(make_backup(context, target, copies)), arguments);
  return 0;
}

int check_database(const Arguments& arguments) {
  const CommandContext context(arguments);
  const auto damage = store::find_damage(context.database);
  const auto stations = damage.empty() ? context.stations(arguments) : std::vector<Station>{};
  print(database_check_document(context, damage, stations), arguments);
  return damage.empty() ? 0 : 1;
}

int recompute(const Arguments& arguments) {
  const auto depth_m = depth_from(arguments);
  if (depth_m && !arguments.has("--station")) throw UsageError("--depth goes with a --station");
  static_cast<void>(CommandContext(arguments));  // A mistyped name must not make a new database.
  const CommandContext context(arguments, store::Database::Access::write);
  recompute_stations(context, context.stations(arguments), depth_m);
  print(recomputed_document(context, context.stations(arguments)), arguments);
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
