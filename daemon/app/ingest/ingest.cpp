#include "app/ingest/ingest.h"

#include <utility>
#include <algorithm>

#include "app/ingest/merge.h"
#include "spectrum/derive.h"
#include "store/changes.h"

namespace buoyd {
namespace {

constexpr std::size_t rows_per_write = 1000;

template <class Timed>
std::size_t drop_later_than(std::vector<Timed>& items, Time now) {
  return std::erase_if(items, [now](const Timed& item) { return item.time > now; });
}

void derive(DerivedBatch& prepared, const StationSettings& settings) {
  prepared.settings = settings;
  Deriver deriver(settings);
  prepared.states.clear();
  prepared.states.reserve(prepared.batch.records.size());
  for (const Record& record : prepared.batch.records) {
    prepared.states.push_back(store::stored_form(record, deriver(record), prepared.batch.rank));
  }
  for (Sample& report : prepared.batch.reports) add_wind_at_10_m(report.values, settings.anemometer_height_m);
}

/// What an archive says of the site may be years out of date, so it only fills blanks.
void learn_site(store::Database& database, store::Station& station, const Batch& batch) {
  Site site = station.site;
  const bool current = batch.rank == Rank::realtime;
  if (site.name.empty()) site.name = batch.site.name;
  if (!batch.site.wmo_id.empty() && (current || site.wmo_id.empty())) site.wmo_id = batch.site.wmo_id;
  if (batch.site.position && (current || !site.position)) site.position = batch.site.position;
  if (batch.site.depth_m && (current || !site.depth_m)) site.depth_m = batch.site.depth_m;
  if (site == station.site) return;
  station.site = site;
  store::save_station(database, station);
}

template <class Item>
void deal_out(std::vector<Item> Batch::*part, std::vector<Item> items, const Batch& model, std::vector<Batch>& pieces) {
  for (std::size_t first = 0; first < items.size(); first += rows_per_write) {
    if (first / rows_per_write == pieces.size()) pieces.push_back(model);
    const auto some = std::span(items).subspan(first, std::min(rows_per_write, items.size() - first));
    (pieces[first / rows_per_write].*part)
        .assign(std::make_move_iterator(some.begin()), std::make_move_iterator(some.end()));
  }
}

}  // namespace

void IngestCounts::add(const IngestCounts& other) {
  added += other.added;
  revised += other.revised;
  unchanged += other.unchanged;
}

DerivedBatch prepare(Batch batch, const StationSettings& settings, Time now) {
  DerivedBatch prepared;
  prepared.in_future = drop_later_than(batch.records, now);
  if (batch.report_kind != ReportKind::tide_prediction) prepared.in_future += drop_later_than(batch.reports, now);
  prepared.batch = std::move(batch);
  derive(prepared, settings);
  return prepared;
}

std::vector<Batch> split_for_writing(Batch batch) {
  auto records = std::exchange(batch.records, {});
  auto reports = std::exchange(batch.reports, {});
  std::vector<Batch> pieces{batch};
  batch.problems = {};
  deal_out(&Batch::records, std::move(records), batch, pieces);
  deal_out(&Batch::reports, std::move(reports), batch, pieces);
  return pieces;
}

IngestResult ingest(store::Database& database, store::Station& station, DerivedBatch prepared) {
  // Another process may have changed the depth since the batch was prepared.
  if (prepared.settings != station.settings) derive(prepared, station.settings);
  learn_site(database, station, prepared.batch);
  IngestResult result;
  merge_records(database, station, prepared, result);
  merge_reports(database, station, prepared.batch, result);
  if (!result.changed_states.empty()) store::note_change(database, "record", station.id);
  if (result.reports.added + result.reports.revised > 0) store::note_change(database, "report", station.id);
  return result;
}

}  // namespace buoyd
