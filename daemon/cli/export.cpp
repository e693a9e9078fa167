#include "app/monitor/export.h"

#include <cstdio>

#include <fmt/format.h>

#include "app/common/record_table.h"
#include "app/validation/matches.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/common.h"

namespace buoyd {
namespace {

const std::vector<std::string> spectrum_columns{
    "frequency_hz", "bandwidth_hz", "density_m2_hz", "a1", "b1", "a2", "b2"};

std::vector<Json> spectrum_cells(const Spectrum& spectrum) {
  std::vector<Json> cells(spectrum_columns.size());
  for (std::size_t band = 0; band < spectrum.density.size(); ++band) {
    cells[0].push_back(number(spectrum.grid->centre_hz[band]));
    cells[1].push_back(number(spectrum.grid->width_hz[band]));
    cells[2].push_back(number(spectrum.density[band]));
    if (spectrum.moments.empty()) continue;
    const Moments& moments = spectrum.moments[band];
    std::size_t cell = 3;
    for (const float moment : {moments.a1, moments.b1, moments.a2, moments.b2}) cells[cell++].push_back(number(moment));
  }
  return cells;
}

/// A file has each time once, so with spectra a model gives one run: the cycle named, its hindcast, or its newest.
std::optional<store::Run> chosen_run(const CommandContext& command, const Arguments& arguments) {
  if (!arguments.has("--model")) return std::nullopt;
  const QueryContext& context = command.context();
  const auto model = model_named(context, command.station(), arguments.text("--model"));
  auto run = store::find_run(context.database, model, arguments.time("--cycle"));
  if (!run && !arguments.has("--cycle")) run = store::newest_run(context.database, model, context.now);
  if (!run)
    throw NotFound(
        fmt::format("{} has no such run; `buoyd export --model {}` lists the cycles", model.name, model.name));
  return run;
}

void each_row(const CommandContext& command, const Arguments& arguments, const RecordRows& take) {
  const auto run = chosen_run(command, arguments);
  run ? each_point(command.context(), *run, arguments.period(), take)
      : each_record(command.context(), command.station(), arguments.period(), take);
}

void write_netcdf(const CommandContext& command, const Arguments& arguments) {
  if (!arguments.has("--out")) throw UsageError("NetCDF needs a file: add --out FILE.nc");
  const QueryContext& context = command.context();
  // The grids are gathered first, and no record with another may arrive before the rows are read.
  const store::Snapshot snapshot(context.database);
  const Station station = command.station();
  const auto run = chosen_run(command, arguments);
  const Site site{station.name(), ndbc_code(station), station.position(), station.depth_m()};
  cf::Description description{station.id,
                              run ? run->site : site,
                              arguments.text("--model"),
                              run ? run->cycle : std::nullopt,
                              is_simulated(context.database),
                              {}};
  each_row(command, arguments, [&](std::span<const cf::RecordRow> rows) {
    for (const cf::RecordRow& row : rows) {
      const Spectrum& spectrum = row.record.spectrum;
      const auto same = [&](const Grid& known) { return known == spectrum.grid || *known == *spectrum.grid; };
      if (!spectrum.empty() && std::ranges::none_of(description.grids, same))
        description.grids.push_back(spectrum.grid);
      description.has_directions |= !spectrum.moments.empty();
    }
  });
  cf::Writer writer(arguments.text("--out"), description);
  each_row(command, arguments, [&](std::span<const cf::RecordRow> rows) { writer.append(rows); });
  if (!run)
    each_report(context, station, arguments.period(),
                [&](std::span<const cf::ReportRow> rows) { writer.append(rows); });
  writer.finish();
}

void write_model_series(const CommandContext& command, const Arguments& arguments, OutputFormat format) {
  const auto model = model_named(command.context(), command.station(), arguments.text("--model"));
  RecordWriter writer(format, {wave_parameters.begin(), wave_parameters.end()},
                      {"qc", "cycle", "lead_h", "estimated", "wind_m_s"}, [](std::string_view text) { print(text); });
  for (const auto& point :
       model_series(command.context(), model, arguments.period(), parse_lead_bin(arguments.text("--lead", "all")))) {
    if (arguments.has("--cycle") && point.cycle != arguments.time("--cycle")) continue;
    writer.write(
        point.time, point.values,
        std::array{Json(2), time_or_null(point.cycle), point.cycle ? Json(in_hours(point.time - *point.cycle)) : Json(),
                   Json(point.estimated), number(point.values[Quantity::wind_m_s])});
  }
  writer.finish();
}

void write_reports(const CommandContext& command, const Arguments& arguments, OutputFormat format) {
  RecordWriter writer(format, quantities_from(Origin::report), {}, [](std::string_view text) { print(text); });
  each_report(command.context(), command.station(), arguments.period(), [&](std::span<const cf::ReportRow> rows) {
    for (const cf::ReportRow& row : rows) writer.write(row.time, row.values);
  });
  writer.finish();
}

void write_records(const CommandContext& command, const Arguments& arguments, OutputFormat format) {
  const bool with_spectra = arguments.has("--spectra");
  const bool with_device = arguments.has("--device");
  std::vector<std::string> trailing{"qc", "qc_reason"};
  if (with_device) trailing.insert(trailing.end(), {"output_kw", "absorbable_kw"});
  if (with_spectra) trailing.insert(trailing.end(), spectrum_columns.begin(), spectrum_columns.end());
  RecordWriter writer(format, {wave_parameters.begin(), wave_parameters.end()}, trailing,
                      [](std::string_view text) { print(text); });
  each_row(command, arguments, [&](std::span<const cf::RecordRow> rows) {
    for (const cf::RecordRow& row : rows) {
      auto cells = with_spectra ? spectrum_cells(row.record.spectrum) : std::vector<Json>{};
      if (with_device)
        cells.insert(cells.begin(), {number(row.state.values[Quantity::output_kw]),
                                     number(row.state.values[Quantity::absorbable_kw])});
      writer.write(row.state, std::move(cells));
    }
  });
  writer.finish();
}

/// `--format`, or else what the file's name implies.
std::string format_name(const Arguments& arguments) {
  const std::string extension = lower(std::filesystem::path(arguments.text("--out")).extension().string());
  return lower(arguments.text("--format", extension == ".nc" ? "netcdf" : extension == ".json" ? "json" : "csv"));
}

/// A mistake in them must not empty the file that is to be written.
void check_choices(const CommandContext& command, const Arguments& arguments) {
  std::ignore = std::tuple{command.station(), arguments.period(), parse_lead_bin(arguments.text("--lead", "all")),
                           arguments.time("--cycle")};
  if (arguments.has("--model"))
    std::ignore = model_named(command.context(), command.station(), arguments.text("--model"));
  if (arguments.has("--spectra")) std::ignore = chosen_run(command, arguments);
}

int export_records(const Arguments& arguments) {
  const bool is_netcdf = format_name(arguments) == "netcdf" || format_name(arguments) == "nc";
  const OutputFormat format = is_netcdf ? OutputFormat::csv : output_format_named(format_name(arguments));
  if (arguments.has("--reports") && (arguments.has("--model") || arguments.has("--spectra")))
    throw UsageError("--reports goes with neither --model nor --spectra");
  if (arguments.has("--lead") && (is_netcdf || arguments.has("--spectra")))
    throw UsageError("spectra and NetCDF hold one run; choose it with --cycle, not --lead");
  const CommandContext command(arguments);
  check_choices(command, arguments);
  const std::string out = arguments.text("--out");
  if (std::filesystem::exists(out) && std::filesystem::equivalent(out, command.context().database.path()))
    throw UsageError(out + " is the database itself");
  if (is_netcdf) {
    write_netcdf(command, arguments);
    return 0;
  }
  if (!out.empty() && std::freopen(out.c_str(), "w", stdout) == nullptr)
    throw Error(out + ": " + std::generic_category().message(errno));
  const auto write = arguments.has("--reports")                                ? &write_reports
                     : arguments.has("--model") && !arguments.has("--spectra") ? &write_model_series
                                                                               : &write_records;
  write(command, arguments, format);
  return 0;
}

}  // namespace

Command export_command() {
  return {"export",
          "Write a station's records as CSV, JSON or CF NetCDF",
          {"buoyd export --station 46050 --from 2024-01 --to 2024-03",
           "buoyd export --station 46050 --spectra --format json", "buoyd export --station 46050 --out 46050.nc"},
          {options::station,
           {"--format", "FORMAT", "csv (the default), json, table, or netcdf, which holds spectra and reports too"},
           {"--out", "FILE", "Write here; a name that ends in .nc or .json sets the format"},
           {"--spectra", "", "Add each record's bands, density and directional moments"},
           {"--device", "", "Add the expected output and absorbable power of the station's device"},
           {"--reports", "", "Wind, weather, water level and currents instead of sea states"},
           {"--model", "NAME", "This model's output instead of the buoy's"},
           {"--lead", "RANGE", "Only these lead times"},
           {"--cycle", "TIME", "Only this forecast (default for spectra and NetCDF: the hindcast, else the newest)"},
           options::config,
           options::db,
           options::from,
           options::to,
           options::now},
          &export_records};
}

}  // namespace buoyd
