#include <algorithm>
#include <mutex>
#include <thread>

#include "app/common/estimate_notes.h"
#include "app/common/record_table.h"
#include "base/series.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/file_reader.h"
#include "cli/print_states.h"
#include "spectrum/derive.h"

namespace buoyd {
namespace {

/// What the readings give, from several threads.
struct FileContents {
  std::mutex mutex;
  HeldRows states;
  HeldRows reports;
  bool assumes_deep_water = false;
};

void add_to(FileContents& all, std::size_t reading, const Batch& batch, const StationSettings& settings,
            Period period) {
  SeaStateCalculator deriver(settings);
  const auto cycle = batch.cycle_is_from_table ? batch.cycle : std::nullopt;
  const auto index = static_cast<std::uint32_t>(reading);
  PackedRows states;
  bool assumes_deep_water = false;
  for (const Record& record : slice(batch.records, period)) {
    const SeaState state = deriver(record);
    states.add(state.time, {index, state.quality_inputs, record.is_estimated(), state.estimated}, state.values);
    assumes_deep_water |= !settings.depth_m && !record.depth_m && !record.given[Quantity::j_kw_m];
  }

  const std::lock_guard lock(all.mutex);
  all.states.add(cycle, states);
  all.assumes_deep_water |= assumes_deep_water;
  // Reports are printed only where there is no sea state.
  if (!all.states.empty()) return;
  PackedRows reports;
  for (const Sample& report : slice(batch.reports, period)) reports.add(report.time, {index}, report.values);
  all.reports.add({}, reports);
}

void print_reports(HeldRows& reports, OutputFormat format) {
  RecordWriter writer(format, quantities_from(Origin::report), {}, [](std::string_view text) { print(text); });
  reports.drain(true, [&](std::optional<Time> /*cycle*/, Time time, std::string_view packed) {
    Values values;
    unpack_row(packed, values);
    add_wind_at_10_m(values, StationSettings{}.anemometer_height_m);
    writer.write(time, values);
  });
  writer.finish();
}

int params(const Arguments& arguments) {
  const OutputFormat format = output_format_named(arguments.text("--format", "csv"));
  StationSettings settings;
  settings.depth_m = depth_from(arguments);
  settings.estimate_te = !arguments.has("--no-estimates");
  Period period = arguments.period();
  period.to = std::min(period.to, arguments.time("--now").value_or(period.to));

  FileReader reader(plan_reading(arguments.all("FILE"), read_options_from(arguments)), "Reading");
  FileContents all;
  reader.read_all(std::clamp(std::thread::hardware_concurrency(), 1U, 4U),
                  [&](std::size_t index, const Batch& batch) { add_to(all, index, batch, settings, period); });
  if (all.assumes_deep_water) remark("No depth is known, so power assumes deep water; give --depth.");
  if (!all.states.estimated().empty()) remark(describe_estimates(all.states.estimated(), settings));
  if (all.states.empty() && all.reports.empty() && !reader.only_empty_replies())
    throw InputError("no records were found");
  if (all.states.empty() && !all.reports.empty()) {
    remark("These files have no spectra. The rows below are the station's own reports, not sea states.");
    print_reports(all.reports, format);
  } else {
    print_states(all.states, format);
  }
  return reader.complete() ? 0 : 1;
}

}  // namespace

Command params_command() {
  return {"params",
          "Print the wave parameters in data files; needs no database",
          {"buoyd params --depth 631 46022w2004.txt.gz", "buoyd params --depth 64.6 44013.data_spec 44013.sw*",
           "buoyd params 139p1_rt.nc --format table"},
          with_read_options({options::files,
                             {"--format", "FORMAT", "csv (default), json or table"},
                             {"--no-estimates", "", "Leave Te and J empty where a file has no Te"},
                             options::from,
                             options::to,
                             options::now}),
          &params};
}

}  // namespace buoyd
