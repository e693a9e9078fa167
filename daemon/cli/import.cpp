#include <set>

#include <fmt/format.h>

#include "app/ingest/backfill_document.h"
#include "app/ingest/forecast_ingest.h"
#include "app/ingest/stations.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/file_run.h"

namespace buoyd {
namespace {

class Importer {
 public:
  Importer(const QueryContext& context, store::Station station, const Arguments& arguments)
      : context_(context),
        station_(std::move(station)),
        arguments_(arguments),
        model_(arguments.text("--model")),
        period_(arguments.period()) {}

  void take(std::size_t reading, Batch batch) {
    if (batch.from_model && model_.empty())
      throw InputError(batch.source + ": holds a model's output, not measurements; name the model with --model");
    if (!batch.records.empty() && batch.records.front().time == no_time)
      batch.records.front().time = arguments_.time("--time").value_or(no_time);
    if (!first_time_ || reading != reading_) begin_reading(reading, batch);
    keep_within(batch, period_);
    if (model_.empty()) return store_measurements(std::move(batch));

    if (arguments_.has("--cycle"))
      batch.cycle = arguments_.text("--cycle") == "first" ? first_time_ : arguments_.time("--cycle");
    if (arguments_.has("--hindcast")) batch.cycle.reset();
    const bool undecided =
        !batch.cycle && !arguments_.has("--hindcast") && first_time_ > context_.now - longest_forecast;
    undecided ? append(recent_, std::move(batch)) : store_model(std::move(batch));
  }

  /// A recent run that names no cycle is a forecast if it reaches past now.
  void finish() {
    if (recent_.records.empty()) return;
    if (recent_.records.back().time > context_.now) recent_.cycle = first_time_;
    store_model(std::exchange(recent_, {}));
  }

  [[nodiscard]] Document summary(const Problems& problems) const {
    Document document;
    document.json = {{"station", station_.id},
                     {"model", text_or_null(model_)},
                     {"cycles", cycles_},
                     {"records", counts_json("records", records_)},
                     {"reports", counts_json("reports", reports_)},
                     {"bad_rows", problems.bad_rows},
                     {"incomplete_rows", problems.incomplete_rows},
                     {"later_than_now", in_future_}};
    const std::string as = model_.empty()    ? ""
                           : cycles_.empty() ? ", as the hindcast of " + model_
                                             : fmt::format(", as {} forecast(s) of {}", cycles_.size(), model_);
    document.tables = {counts_table("Imported into " + station_.id + as, records_, reports_)};
    if (in_future_ > 0)
      document.notes.push_back(fmt::format("{} rows are later than now, and were set aside.", in_future_));
    if (!station_.depth_m() && model_.empty() && records_.added > 0)
      document.notes.emplace_back("No depth is known, so power assumes deep water; give --depth.");
    return document;
  }

  [[nodiscard]] bool found_anything() const { return records_.total() + reports_.total() > 0; }

 private:
  void begin_reading(std::size_t reading, const Batch& first_batch) {
    finish();
    reading_ = reading;
    first_time_ = first_batch.records.empty() ? std::nullopt : std::optional{first_batch.records.front().time};
  }

  // The files are still there after a power cut, so these transactions do not wait for the disk.
  void store_measurements(Batch batch) {
    for (Batch& piece : split_for_writing(std::move(batch))) {
      DerivedBatch prepared = prepare(std::move(piece), station_.settings, context_.now);
      in_future_ += prepared.in_future;
      store::Transaction transaction(context_.database, store::Transaction::Durability::relaxed);
      station_ = store::find_station(context_.database, station_.id).value();
      const IngestResult result = ingest(context_.database, station_, std::move(prepared));
      transaction.commit();
      records_.add(result.records);
      reports_.add(result.reports);
    }
  }

  void store_model(Batch batch) {
    if (batch.cycle && batch.problems.bad_rows > 0)
      throw InputError(batch.source + ": a forecast with bad rows is refused whole");
    if (batch.cycle) cycles_.insert(format_time(*batch.cycle));
    batch.rank = Rank::archive;
    for (Record& record : batch.records) {
      if (arguments_.has("--depth")) record.depth_m = depth_from(arguments_);
    }
    for (Batch& piece : split_for_writing(std::move(batch))) {
      store::Transaction transaction(context_.database, store::Transaction::Durability::relaxed);
      records_.add(ingest_forecast(context_.database, station_, model_, std::move(piece), context_.now));
      transaction.commit();
    }
  }

  const QueryContext& context_;
  store::Station station_;
  const Arguments& arguments_;
  std::string model_;
  Period period_;
  std::size_t reading_ = 0;
  std::optional<Time> first_time_;
  Batch recent_;
  std::set<std::string> cycles_;
  IngestCounts records_;
  IngestCounts reports_;
  std::size_t in_future_ = 0;
};

int import(const Arguments& arguments) {
  const bool is_model = arguments.has("--model");
  if (is_model) check_model_name(arguments.text("--model"));
  if (!is_model && (arguments.has("--cycle") || arguments.has("--hindcast")))
    throw UsageError("--cycle and --hindcast are for a model's output; name the model with --model");
  ReadOptions reading = read_options_from(arguments);
  const CommandContext command(arguments, store::Database::Access::write);
  const QueryContext& context = command.context();
  // With a model, --depth is its point's and leaves the buoy's alone.
  const store::Station station = open_station(context, parse_station_id(arguments.text("--station")),
                                              is_model ? std::nullopt : depth_from(arguments));
  if (!reading.hints.near) reading.hints.near = command.station().position();
  reading.hints.fallback_depth_m = station.depth_m();

  FileRun run(plan_reading(arguments.all("FILE"), reading), "Importing");
  Importer importer(context, station, arguments);
  std::set<std::string> doubts;
  run.read_all(1, [&](std::size_t index, Batch batch) {
    if (is_model) doubts.insert(models::doubt_about_place(batch, reading.hints));
    importer.take(index, std::move(batch));
  });
  doubts.erase("");
  for (const std::string& doubt : doubts) remark("Warning: " + doubt);
  importer.finish();
  store::flush_to_disk(context.database);
  if (!importer.found_anything() && run.problems().incomplete_rows == 0) throw InputError("nothing was imported");
  print(importer.summary(run.problems()), arguments);
  return run.complete() ? 0 : 1;
}

}  // namespace

Command import_command() {
  return {
      "import",
      "Put files or folders into the store",
      {"buoyd import --station 46022 --depth 631 swden/", "buoyd import --station 46050 --model gfs gfswave.46050.bull",
       "buoyd import --station local:berth-1 --depth 70 buoy.csv"},
      with_read_options({options::files,
                         options::station,
                         {"--model", "NAME", "The files are this model's output, not the buoy's"},
                         {"--cycle", "TIME", "They are a forecast from this cycle, or from their `first` time"},
                         {"--hindcast", "", "They are a hindcast, whatever they look like"},
                         {"--time", "TIME", "The time of a stationary model run"},
                         options::config,
                         options::db,
                         options::format,
                         options::from,
                         options::to,
                         options::now}),
      &import};
}

}  // namespace buoyd
