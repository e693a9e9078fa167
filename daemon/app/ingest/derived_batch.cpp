#include "app/ingest/derived_batch.h"

#include <utility>
#include <algorithm>

#include "spectrum/derive.h"

namespace buoyd {
namespace {

constexpr std::size_t rows_per_write = 1000;

template <class Timed>
std::size_t drop_later_than(std::vector<Timed>& items, Time now) {
  return std::erase_if(items, [now](const Timed& item) { return item.time > now; });
}

template <class Item>
void deal_out(std::vector<Item> Batch::*part, std::vector<Item> items, const Batch& blank, std::vector<Batch>& pieces) {
  for (std::size_t first = 0; first < items.size(); first += rows_per_write) {
    if (first / rows_per_write == pieces.size()) pieces.push_back(blank);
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
  prepared.settings = settings;
  prepared.in_future = drop_later_than(batch.records, now);
  if (batch.report_kind != ReportKind::tide_prediction) prepared.in_future += drop_later_than(batch.reports, now);
  SeaStateCalculator deriver(settings);
  prepared.states.reserve(batch.records.size());
  for (const Record& record : batch.records)
    prepared.states.push_back(store::stored_form(record, deriver(record), batch.rank));
  for (Sample& report : batch.reports) add_wind_at_10_m(report.values, settings.anemometer_height_m);
  prepared.batch = std::move(batch);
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

}  // namespace buoyd
