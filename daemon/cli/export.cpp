#include "cli/commands.h"
#include "cli/common.h"
#include "store/records.h"
#include "views/records.h"

namespace buoyd {
namespace {

constexpr std::int64_t rows_per_read = 2000;

int export_records(const Arguments& arguments) {
  const OutputFormat format = output_format_named(arguments.text("--format", "csv"));
  const Session session(arguments);
  const Station station = session.station();
  RecordWriter writer(format, {wave_parameters.begin(), wave_parameters.end()}, {"qc", "qc_reason"},
                      [](std::string_view text) { print(text); });
  for (Period rest = session.scope().up_to_now(arguments.period());;) {
    const auto states = store::load_states(session.scope().database, station.key, rest, rows_per_read);
    if (states.empty()) break;
    for (const SeaState& state : states) writer.write(state);
    rest.from = states.back().time + 1s;
  }
  writer.finish();
  return 0;
}

}  // namespace

Command export_command() {
  return {"export",
          "Write a station's records",
          {"buoyd export --station 46050 --from 2024-01 --to 2024-03"},
          {options::station, options::config, options::db, options::format, options::from, options::to, options::now},
          &export_records};
}

}  // namespace buoyd
