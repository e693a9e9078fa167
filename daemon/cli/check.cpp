#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {
namespace {

int check(const Arguments& arguments) {
  if (!config_file(arguments)) throw UsageError("there is no config file; name one with --config");
  const Config config = config_from(arguments);
  if (config.stations.empty())
    throw UsageError(config.file.string() + ":1: there is no station to watch; add a [[station]] with an id");
  Document document;
  document.summary = {fmt::format("{} is valid. Stations: {}; alerts: {}; sinks: {}. Database: {}",
                                  config.file.string(), config.stations.size(), config.alerts.size(),
                                  config.sinks.size(), config.database.string())};
  document.notes = setup_notes(configured_stations(config, now_from(arguments)));
  document.json = {
      {"valid", true}, {"file", config.file.string()}, {"stations", config.stations.size()}, {"notes", document.notes}};
  print(document, arguments);
  return 0;
}

}  // namespace

Command check_command() {
  return {"check",
          "Load the config exactly as `run` would",
          {"buoyd check --config config/buoyd.toml"},
          {options::config, options::db, options::format, options::now},
          &check};
}

}  // namespace buoyd
