#include <fmt/format.h>

#include "app/ingest/forecast_ingest.h"
#include "app/validation/matches.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/file_run.h"
#include "validation/calibration.h"

namespace buoyd {
namespace {

constexpr std::size_t few_records = 100;
/// Enough of each forecast to cover the time to the next, with some to spare where cycles are few.
constexpr Duration hours_used = 24h;

std::vector<Record> stored_records(const QueryContext& context, const store::ModelKey& model, Period period) {
  auto runs = store::load_runs(context.database, model, context.up_to_now({period.from - hours_used, period.to}));
  if (const auto hindcast = store::find_run(context.database, model, std::nullopt)) runs.push_back(*hindcast);
  std::vector<Record> records;
  for (const store::Run& run : runs) {
    const Period wanted{period.from, run.cycle ? std::min(period.to, *run.cycle + hours_used) : period.to};
    store::visit_run(context.database, run, wanted,
                     [&](const Record& record, const store::ForecastPoint& /*its values*/) {
                       if (record.spectrum.empty() || record.partitions.empty()) return;
                       records.push_back(record);
                       records.back().spectrum.moments = std::vector<Moments>();
                     });
  }
  return records;
}

void add_rows(Document& document, const std::vector<MonthFit>& fits, const std::string& station,
              const std::string& model) {
  for (const MonthFit& fit : fits) {
    const bool good = fit.converged;
    document.json["months"].push_back({{"station", text_or_null(station)},
                                       {"model", text_or_null(model)},
                                       {"month", fit.month},
                                       {"records", fit.records},
                                       {"gamma", good && fit.gamma_fitted ? number(fit.coefficients.gamma) : Json()},
                                       {"kb", good && fit.kb_fitted ? number(fit.coefficients.kb) : Json()},
                                       {"error_before", number(fit.error_before)},
                                       {"error_after", good ? number(fit.error_after) : Json()}});
    if (!good)
      document.notes.push_back(fmt::format("The fit for {} did not converge, and is not used.", month_name(fit.month)));
    if (fit.records < few_records)
      document.notes.push_back(fmt::format("{} rests on only {} records.", month_name(fit.month), fit.records));
  }
}

void put_to_use(const QueryContext& context, const Station& station, const std::string& model,
                const std::vector<MonthFit>& fits) {
  {
    store::Transaction transaction(context.database);
    for (const MonthFit& fit : fits) {
      if (fit.converged) store::save_calibration(context.database, {station.key, model}, fit.month, fit.coefficients);
    }
    transaction.commit();
  }
  derive_forecasts_again(context.database, station, model);
}

std::vector<MonthFit> fit_files(const Arguments& arguments) {
  FileRun run(plan_reading(arguments.all("FILE"), read_options_from(arguments)), "Reading");
  Batch all;
  run.read_all(1, [&](std::size_t /*index*/, Batch batch) { combine(all, std::move(batch)); });
  if (!run.complete()) throw InputError("nothing was fitted, because a file could not be read");
  return calibrate(slice(all.records, arguments.period()));
}

/// Returns whether any coefficients were saved.
bool calibrate_stored(const Arguments& arguments, Document& document) {
  const bool dry_run = arguments.has("--dry-run");
  const CommandContext command(arguments);
  std::optional<CommandContext> writing;
  for (const Station& station : command.stations(arguments)) {
    for (const std::string& model :
         arguments.has("--model") ? arguments.all("--model") : models_of(command.context(), station)) {
      const store::ModelKey key = model_named(command.context(), station, model);
      const auto fits = arguments.has("FILE") ? fit_files(arguments)
                                              : calibrate(stored_records(command.context(), key, arguments.period()));
      add_rows(document, fits, station.id, model);
      if (dry_run || fits.empty()) continue;
      if (!writing) writing.emplace(arguments, store::Database::Access::write);
      put_to_use(writing->context(), station, model, fits);
    }
  }
  return writing.has_value();
}

int run_calibrate(const Arguments& arguments) {
  Document document;
  document.json["months"] = Json::array();
  bool saved = false;
  if (arguments.has("FILE") && !arguments.has("--station")) {
    add_rows(document, fit_files(arguments), "", "");
  } else {
    saved = calibrate_stored(arguments, document);
  }
  if (document.json["months"].empty()) {
    throw InputError(
        "no time has both a full spectrum and partitions; import a model's .spec together with its .bull or partition "
        "text");
  }
  document.json["saved"] = saved;
  document.summary = {
      saved ? "These coefficients are now in use, and the stored estimates have been computed again."
            : "Nothing was saved; to use these coefficients, give --station and --model without --dry-run."};
  document.tables = {{"months",
                      "Spectral shape coefficients (the error is the mean RMS difference in S/f, in m2/Hz2)",
                      {{"station", "Station"},
                       {"model", "Model"},
                       {"month", "Month"},
                       {"records", "Records"},
                       {"gamma", "gamma"},
                       {"kb", "kb", 3},
                       {"error_before", "Error before", 3},
                       {"error_after", "after", 3}},
                      document.json["months"]}};
  print(document, arguments);
  return 0;
}

}  // namespace

Command calibrate_command() {
  return {"calibrate",
          "Fit the spectral shapes that turn a model's partitions into Te and J",
          {"buoyd calibrate --station 46050 --model gfs", "buoyd calibrate gfswave.46050.spec gfswave.46050.bull"},
          with_read_options({{"FILE", "", "Full spectra and their partitions (default: those in the store)", true},
                             {"--station", "ID", "The station; may be repeated (default: all)", true},
                             {"--model", "NAME", "The model; may be repeated (default: all)", true},
                             {"--dry-run", "", "Fit and report, but save nothing"},
                             options::config,
                             options::db,
                             options::format,
                             options::from,
                             options::to,
                             options::now}),
          &run_calibrate};
}

}  // namespace buoyd
