#include <algorithm>
#include <map>
#include <thread>

#include "app/common/record_table.h"
#include "base/series.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/file_reader.h"
#include "quality/quality.h"
#include "spectrum/derive.h"

namespace buoyd {
namespace {

/// A sea state in a third of the space, since all must be held until they are in order.
struct PackedSeaState {
  Time time;
  std::array<double, wave_parameters.size()> values;
  QualityInputs quality_inputs;
  bool estimated;
};

PackedSeaState packed(const SeaState& state, bool estimated) {
  PackedSeaState row{state.time, {}, state.quality_inputs, estimated};
  for (std::size_t i = 0; i < row.values.size(); ++i)
    row.values[i] = state.values[wave_parameters[i]].value_or(std::nan(""));
  return row;
}

SeaState unpacked(const PackedSeaState& row) {
  SeaState state;
  state.time = row.time;
  state.quality_inputs = row.quality_inputs;
  for (std::size_t i = 0; i < row.values.size(); ++i) state.values.set(wave_parameters[i], row.values[i]);
  return state;
}

/// What one reading gave.
struct FileContents {
  std::vector<PackedSeaState> states;
  std::vector<Sample> reports;
  std::map<Time, std::vector<PackedSeaState>> forecasts;  ///< Of tables, by cycle.
  bool assumes_deep_water = false;
};

void add_to(FileContents& file, const Batch& batch, std::optional<double> depth_m, Period period) {
  SeaStateCalculator deriver(depth_m);
  auto& states = batch.cycle_is_from_table ? file.forecasts[batch.cycle.value()] : file.states;
  if (states.empty()) states.reserve(batch.records.size());
  for (const Record& record : slice(batch.records, period)) {
    states.push_back(packed(deriver(record), record.is_estimated()));
    file.assumes_deep_water |= !depth_m && !record.depth_m && !record.given[Quantity::j_kw_m];
  }
  const auto reports = slice(batch.reports, period);
  file.reports.insert(file.reports.end(), reports.begin(), reports.end());
}

template <class Timed>
std::vector<Timed> gather(std::vector<FileContents>& files, std::vector<Timed> FileContents::*member) {
  if (files.size() == 1) {
    sort_by_time(files.front().*member);
    return std::move(files.front().*member);
  }
  std::size_t count = 0;
  for (const FileContents& file : files) count += (file.*member).size();
  std::vector<Timed> all;
  all.reserve(count);
  for (FileContents& file : files) std::ranges::move(std::exchange(file.*member, {}), std::back_inserter(all));
  sort_by_time(all);
  return all;
}

/// By cycle, for the forecasts of a table. All other sea states are under no cycle.
using StatesByCycle = std::map<std::optional<Time>, std::vector<PackedSeaState>>;

/// Checks the quality of one series, a part at a time, and calls `take` with each state and whether it is estimated.
template <class Take>
void each_checked_state(const std::vector<PackedSeaState>& rows, const Take& take) {
  constexpr std::size_t checked_at_a_time = 500;
  const QualityLimits limits;
  std::vector<SeaState> states;
  for (std::size_t first = 0; first < rows.size(); first += checked_at_a_time) {
    std::size_t context = first;
    while (context > 0 && rows[first].time - rows[context].time <= limits.memory()) --context;
    states.clear();
    for (std::size_t i = context; i < std::min(first + checked_at_a_time, rows.size()); ++i)
      states.push_back(unpacked(rows[i]));
    check_quality(states, limits);
    for (std::size_t i = first - context; i < states.size(); ++i) take(states[i], rows[context + i].estimated);
  }
}

void print_states(const StatesByCycle& series, OutputFormat format) {
  const bool any_cycle = series.rbegin()->first.has_value();
  const bool any_estimated = std::ranges::any_of(
      series, [](const auto& each) { return std::ranges::any_of(each.second, &PackedSeaState::estimated); });
  std::vector<std::string> trailing{"qc", "qc_reason"};
  if (any_estimated) trailing.emplace_back("estimated");
  if (any_cycle) trailing.emplace_back("cycle");
  RecordWriter writer(format, {wave_parameters.begin(), wave_parameters.end()}, trailing,
                      [](std::string_view text) { print(text); });
  for (const auto& each : series) {
    each_checked_state(each.second, [&](const SeaState& state, bool estimated) {
      std::vector<Json> cells;
      if (any_estimated) cells.emplace_back(estimated);
      if (any_cycle) cells.push_back(each.first ? Json(format_time(*each.first)) : Json());
      writer.write(state, cells);
    });
  }
  writer.finish();
}

void print_reports(std::vector<Sample> reports, OutputFormat format) {
  for (Sample& report : reports) add_wind_at_10_m(report.values, StationSettings{}.anemometer_height_m);
  RecordWriter writer(format, quantities_from(Origin::report), {}, [](std::string_view text) { print(text); });
  for (const Sample& report : reports) writer.write(report.time, report.values);
  writer.finish();
}

int params(const Arguments& arguments) {
  const OutputFormat format = output_format_named(arguments.text("--format", "csv"));
  const auto depth_m = depth_from(arguments);
  Period period = arguments.period();
  period.to = std::min(period.to, arguments.time("--now").value_or(period.to));

  FileReader reader(plan_reading(arguments.all("FILE"), read_options_from(arguments)), "Reading");
  std::vector<FileContents> files(reader.size());
  reader.read_all(std::clamp(std::thread::hardware_concurrency(), 1U, 4U),
                  [&](std::size_t index, const Batch& batch) { add_to(files[index], batch, depth_m, period); });
  if (std::ranges::any_of(files, &FileContents::assumes_deep_water))
    remark("No depth is known, so power assumes deep water; give --depth.");

  StatesByCycle states;
  states[std::nullopt] = gather(files, &FileContents::states);
  for (FileContents& file : files) {
    for (auto& [cycle, forecast] : file.forecasts) states[cycle] = std::move(forecast);
  }
  std::erase_if(states, [](const auto& series) { return series.second.empty(); });
  auto reports = gather(files, &FileContents::reports);
  if (states.empty() && reports.empty()) throw InputError("no records were found");
  if (states.empty()) {
    remark("These are a station's own reports, not sea states: they hold no spectra.");
    print_reports(std::move(reports), format);
  } else {
    print_states(states, format);
  }
  return reader.complete() ? 0 : 1;
}

}  // namespace

Command params_command() {
  return {"params",
          "Print the wave parameters of any supported file, with no database",
          {"buoyd params --depth 631 46022w2004.txt.gz", "buoyd params --depth 64.6 44013.data_spec 44013.sw*",
           "buoyd params 139p1_rt.nc --format table"},
          with_read_options({options::files,
                             {"--format", "FORMAT", "csv (default), json or table"},
                             options::from,
                             options::to,
                             options::now}),
          &params};
}

}  // namespace buoyd
