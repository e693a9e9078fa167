#include <fmt/format.h>

#include "app/windows/plan.h"
#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {

namespace {

int lift_block(const Arguments& arguments) {
  const CommandContext context(arguments, store::Database::Access::write);
  const Station station = context.station();
  unblock(context, station);
  print(fmt::format("Records of {} up to {} no longer hold windows back once they are 3 hours old.\n", station.id,
                    format_time(context.now)));
  return 0;
}

}  // namespace

Command unblock_command() {
  return {"unblock",
          "Let weather windows open again after a buoy fell silent in a high sea",
          {"buoyd unblock --station 46050"},
          {options::station, options::config, options::db, options::now},
          &lift_block};
}

}  // namespace buoyd
