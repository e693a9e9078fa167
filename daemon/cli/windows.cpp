#include "views/windows.h"

#include "base/strings.h"
#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {
namespace {

int windows(const Arguments& arguments) {
  const Session session(arguments);
  const Station station = session.station();
  if (lower(arguments.text("--format")) == "ics") {
    print(windows_calendar(session.scope(), {station}));
    return 0;
  }
  const auto activities = activities_from(arguments, session.scope().config, station);
  if (activities.empty())
    throw UsageError(
        "no activity applies to this station; add an [[activity]], or ask with --when 'hm0_m < 1.5' --duration 12h");
  print(windows_document(session.scope(), station, activities), arguments);
  return 0;
}

}  // namespace

Command windows_command() {
  return {"windows",
          "Say whether work at sea is possible now, and list the weather windows ahead",
          {"buoyd windows --station 46050",
           "buoyd windows --station 46050 --when 'hm0_m < 1.5 and wind_m_s < 10' --duration 12h"},
          {options::station,
           options::activity,
           options::when,
           options::duration,
           {"--alpha", "X", "Multiply upper limits on forecast height and wind by this (default: 0.8)"},
           {"--model", "NAME", "The model (default: the station's first)"},
           options::config,
           options::db,
           {"--format", "FORMAT", "table, csv, json, or ics for the announced windows"},
           options::table,
           options::now},
          &windows};
}

}  // namespace buoyd
