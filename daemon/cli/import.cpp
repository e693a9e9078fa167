#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/common.h"
#include "cli/file_run.h"
#include "service/ingest.h"
#include "service/stations.h"

namespace buoyd {
namespace {

struct Totals {
  IngestCounts records;
  IngestCounts reports;
  std::size_t in_future = 0;
};

void store_batch(const Scope& scope, store::Station& station, Batch batch, Totals& totals) {
  for (Batch& piece : split_for_writing(std::move(batch))) {
    Prepared prepared = prepare(std::move(piece), station.settings, scope.now);
    totals.in_future += prepared.in_future;
    // The files are still there after a power cut, so only the last transaction waits for the disk.
    store::Transaction transaction(scope.database, store::Transaction::Durability::relaxed);
    station = store::find_station(scope.database, station.id).value();
    const Ingested result = ingest(scope.database, station, std::move(prepared));
    transaction.commit();
    totals.records.add(result.records);
    totals.reports.add(result.reports);
  }
}

Json counts_json(std::string_view kind, const IngestCounts& counts) {
  return {{"kind", kind}, {"added", counts.added}, {"revised", counts.revised}, {"unchanged", counts.unchanged}};
}

Document summary(const store::Station& station, const Totals& totals, const Problems& problems) {
  Document document;
  document.json = {{"station", station.id},
                   {"records", counts_json("records", totals.records)},
                   {"reports", counts_json("reports", totals.reports)},
                   {"bad_rows", problems.bad_rows},
                   {"incomplete_rows", problems.incomplete_rows},
                   {"later_than_now", totals.in_future}};
  document.tables = {{"counts",
                      "Imported into " + station.id,
                      {{"kind", "What"}, {"added", "New"}, {"revised", "Revised"}, {"unchanged", "Already stored"}},
                      Json::array({document.json["records"], document.json["reports"]})}};
  if (totals.in_future > 0)
    document.notes.push_back(fmt::format("{} rows are later than now, and were set aside.", totals.in_future));
  if (!station.depth_m() && totals.records.added > 0)
    document.notes.emplace_back("No depth is known, so power assumes deep water; give --depth.");
  return document;
}

int import(const Arguments& arguments) {
  const auto depth_m = depth_from(arguments);
  const Period period = arguments.period();
  FileRun run(plan_reading(arguments.all("FILE")), "Importing");
  if (run.size() == 0) throw InputError("there is nothing to import");

  const Session session(arguments, store::Database::Access::write);
  const Scope& scope = session.scope();
  store::Station station = open_station(scope, parse_station_id(arguments.text("--station")), depth_m);
  Totals totals;
  run.read_all(1, [&](std::size_t /*index*/, Batch batch) {
    std::erase_if(batch.records, [&](const Record& record) { return !period.contains(record.time); });
    std::erase_if(batch.reports, [&](const Sample& report) { return !period.contains(report.time); });
    store_batch(scope, station, std::move(batch), totals);
  });
  store::flush_to_disk(scope.database);
  print(summary(station, totals, run.problems()), arguments);
  const auto seen = [](const IngestCounts& counts) { return counts.added + counts.revised + counts.unchanged; };
  return run.complete() && seen(totals.records) + seen(totals.reports) > 0 ? 0 : 1;
}

}  // namespace

Command import_command() {
  return {"import",
          "Put files or folders into the store",
          {"buoyd import --station 46022 --depth 631 swden/", "buoyd import --station cdip:139 139p1_historic.nc"},
          {options::files, options::station, options::depth, options::config, options::db, options::format,
           options::from, options::to, options::now},
          &import};
}

}  // namespace buoyd
