#include "cli/commands.h"
#include "cli/common.h"
#include "query/matches.h"
#include "store/records.h"
#include "views/records.h"

namespace buoyd {
namespace {

constexpr std::int64_t rows_per_read = 2000;

int export_model(const Session& session, const Arguments& arguments, OutputFormat format) {
  const auto model = model_named(session.scope(), session.station(), arguments.text("--model"));
  RecordWriter writer(format, {wave_parameters.begin(), wave_parameters.end()},
                      {"qc", "cycle", "lead_h", "estimated", "wind_m_s"}, [](std::string_view text) { print(text); });
  for (const auto& point :
       model_series(session.scope(), model, arguments.period(), parse_lead_bin(arguments.text("--lead", "all")))) {
    writer.write(
        point.time, point.values,
        std::array{Json(2), time_or_null(point.cycle), point.cycle ? Json(in_hours(point.time - *point.cycle)) : Json(),
                   Json(point.estimated), number(point.values[Quantity::wind_m_s])});
  }
  writer.finish();
  return 0;
}

int export_records(const Arguments& arguments) {
  const OutputFormat format = output_format_named(arguments.text("--format", "csv"));
  const Session session(arguments);
  if (arguments.has("--model")) return export_model(session, arguments, format);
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
          {options::station,
           {"--model", "NAME", "This model's output instead of the buoy's"},
           {"--lead", "RANGE", "Only these lead times"},
           options::config,
           options::db,
           options::format,
           options::from,
           options::to,
           options::now},
          &export_records};
}

}  // namespace buoyd
