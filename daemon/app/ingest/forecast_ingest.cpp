#include "app/ingest/forecast_ingest.h"

#include <algorithm>

#include "sources/gfswave/feeds.h"
#include "spectrum/derive.h"
#include "store/changes.h"

namespace buoyd {
namespace {

using enum Quantity;

constexpr std::int64_t points_per_write = 2000;

/// Derives a model's values. Its point's own depth wins over the buoy's.
class ModelDeriver {
 public:
  ModelDeriver(store::Database& database, const store::Station& station, const store::ModelKey& model)
      : deriver_(std::nullopt, store::load_calibration(database, model)), station_depth_m_(station.depth_m()) {}

  Values operator()(Record record) {
    if (!record.depth_m) record.depth_m = station_depth_m_;
    return deriver_(record).values;
  }

 private:
  Deriver deriver_;
  std::optional<double> station_depth_m_;
};

/// A model's wind is at 10 m, and belongs with its sea state.
void fold_in_reports(Batch& batch) {
  for (Record& record : batch.records) {
    const Sample* report = nearest_to(batch.reports, record.time, 0s);
    if (report == nullptr) continue;
    record.given.set(wind_m_s, report->values[wind_m_s] ? report->values[wind_m_s] : report->values[anemometer_m_s]);
    record.given.set(wind_dir_deg, report->values[wind_dir_deg]);
  }
}

/// Zeros are what models give over land and ice. Only one that says so, as SWAN can, means a calm.
bool is_void(const Record& record) {
  const bool zeros = record.given[hm0_m] == 0.0 ||
                     (!record.spectrum.empty() &&
                      std::ranges::none_of(record.spectrum.density, [](float value) { return value > 0; }));
  return !usable(record.provider_flag) || (zeros && record.provider_flag != Flag::pass);
}

void check_run(Batch& batch) {
  if (!batch.records.empty() && batch.records.front().time == no_time) {
    throw InputError(batch.source + ": a stationary run has no time; give it one with --time");
  }
  const std::size_t count = batch.records.size();
  std::erase_if(batch.records, is_void);
  const bool any_waves =
      std::ranges::any_of(batch.records, [](const Record& record) { return record.given[hm0_m] != 0.0; });
  if (count > 0 && !any_waves && batch.cycle)
    throw InputError(batch.source + ": holds only zeros, which are not a calm");
}

/// A source that names no cycle gives the same run at each poll until it has a new one.
bool repeats(store::Database& database, const store::Run& newest, const Batch& batch, ModelDeriver& derive) {
  const Series stored = store::load_run_series(database, newest, hm0_m);
  const auto differs = [&](const Record& record) {
    const Point* point = nearest_to(stored, record.time, 0s);
    return point != nullptr && derive(record)[hm0_m] != point->value;
  };
  return !stored.empty() && stored.back().time >= batch.records.front().time &&
         std::ranges::none_of(batch.records, differs);
}

bool same_content(const Record& a, const Record& b) {
  const auto bytes = [](const Record& record) { return std::as_bytes(std::span(record.partitions)); };
  return a.given == b.given && a.depth_m == b.depth_m && a.spectrum.density == b.spectrum.density &&
         std::ranges::equal(bytes(a), bytes(b));
}

/// Leaves only the records that change something, each combined with what was stored for its time.
IngestCounts combine_with_stored(store::Database& database, const store::Run& run, std::vector<Record>& records) {
  std::vector<Record> stored;
  store::visit_run(database, run, {records.front().time, records.back().time},
                   [&](const Record& record, const store::ForecastPoint& /*its values*/) { stored.push_back(record); });
  IngestCounts counts;
  std::vector<Record> changed;
  for (Record& record : records) {
    const Record* before = nearest_to(stored, record.time, 0s);
    if (before != nullptr) combine(record, std::exchange(record, *before));
    const bool unchanged = before != nullptr && same_content(record, *before);
    ++(unchanged ? counts.unchanged : before != nullptr ? counts.revised : counts.added);
    if (!unchanged) changed.push_back(std::move(record));
  }
  records = std::move(changed);
  return counts;
}

void save(store::Database& database, const store::ModelKey& key, store::Run& run, std::span<const Record> records,
          ModelDeriver& derive) {
  ++run.revision;
  store::save_run(database, key, run);
  std::vector<Values> derived;
  derived.reserve(records.size());
  for (const Record& record : records) derived.push_back(derive(record));
  store::save_points(database, run, records, derived);
}

}  // namespace

IngestCounts ingest_forecast(store::Database& database, const store::Station& station, const std::string& model,
                             Batch batch, Time now) {
  fold_in_reports(batch);
  check_run(batch);
  if (batch.records.empty()) return {};
  const store::ModelKey key{station.key, model};
  ModelDeriver derive(database, station, key);
  if (batch.cycle_is_fetch_time) {
    const auto newest = store::newest_run(database, key, now);
    if (newest && repeats(database, *newest, batch, derive)) return {0, 0, batch.records.size()};
  }
  // One that comes from an archive is taken to have arrived when such runs do.
  const Time arrived =
      batch.cycle && batch.rank == Rank::archive ? std::min(now, *batch.cycle + models::usual_delay) : now;
  store::Run run = store::find_run(database, key, batch.cycle).value_or(store::Run{0, batch.cycle, arrived, 0, {}});
  const IngestCounts counts = combine_with_stored(database, run, batch.records);
  if (batch.records.empty()) return counts;
  if (batch.site.position || !run.site.position) run.site = batch.site;
  save(database, key, run, batch.records, derive);
  store::note_change(database, "forecast", station.id);
  return counts;
}

void derive_forecasts_again(store::Database& database, const store::Station& station, const std::string& model) {
  const store::ModelKey key{station.key, model};
  ModelDeriver derive(database, station, key);
  auto runs = store::load_runs(database, key, {});
  if (const auto hindcast = store::find_run(database, key, std::nullopt)) runs.push_back(*hindcast);
  for (store::Run& run : runs) {
    for (std::optional<Time> next = earliest_time; next;) {
      store::Transaction transaction(database, store::Transaction::Durability::relaxed);
      std::vector<Record> changed;
      std::int64_t seen = 0;
      const auto note_if_changed = [&](const Record& record, const store::ForecastPoint& point) {
        if (derive(record) != point.values) changed.push_back(record);
        if (++seen == points_per_write) next = record.time + 1s;
      };
      store::visit_run(database, run, {*std::exchange(next, std::nullopt), latest_time}, note_if_changed,
                       points_per_write);
      if (!changed.empty()) save(database, key, run, changed, derive);
      transaction.commit();
    }
  }
  store::Transaction transaction(database);
  store::note_change(database, "forecast", station.id);
  transaction.commit();
}

}  // namespace buoyd
