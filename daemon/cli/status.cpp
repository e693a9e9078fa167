#include "app/monitor/status_document.h"
#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {
namespace {

int status(const Arguments& arguments) {
  const CommandContext context(arguments);
  print(status_document(context, context.stations(arguments)), arguments);
  return 0;
}

}  // namespace

Command status_command() {
  return {"status",
          "Show the latest sea state, rolling figures, feeds and alerts",
          {"buoyd status", "buoyd status --station 46050 --format json", "buoyd status --now 2022-06-05T13:00Z"},
          {{"--station", "ID", "Only this station; may be repeated", true},
           options::config,
           options::db,
           options::format,
           options::table,
           options::now},
          &status};
}

}  // namespace buoyd
