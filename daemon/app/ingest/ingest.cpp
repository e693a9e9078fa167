#include "app/ingest/ingest.h"

#include <utility>
#include <algorithm>

#include "app/ingest/merge.h"
#include "spectrum/derive.h"
#include "store/changes.h"

namespace buoyd {
namespace {

/// What an archive says of the site may be years out of date, so it only fills blanks.
Site updated_site(Site site, const Batch& batch) {
  const bool current = batch.rank == Rank::realtime;
  if (site.name.empty()) site.name = batch.site.name;
  if (!batch.site.wmo_id.empty() && (current || site.wmo_id.empty())) site.wmo_id = batch.site.wmo_id;
  if (batch.site.position && (current || !site.position)) site.position = batch.site.position;
  if (batch.site.depth_m && (current || !site.depth_m)) site.depth_m = batch.site.depth_m;
  return site;
}

/// The sea states that a change in the period can replace or reflag, and those that their flags depend on.
Neighbourhood load_neighbouring_states(store::Database& database, const store::Station& station, Period changing) {
  const Duration margin = station.settings.quality.memory() + record_twin_reach;
  const Period near{changing.from - margin, changing.to + margin};
  Neighbourhood stored;
  stored.state_period = store::widened_by_one(database, station.key, near);
  stored.states = store::load_states(database, station.key, stored.state_period);
  // Knowing that nothing lies beyond spares later reads a query.
  if (stored.state_period.to == near.to) stored.state_period.to = latest_time;
  return stored;
}

Neighbourhood load_neighbourhood(store::Database& database, const store::Station& station,
                                 const DerivedBatch& prepared) {
  const Batch& batch = prepared.batch;
  Neighbourhood stored;
  if (!batch.records.empty())
    stored = load_neighbouring_states(database, station, {batch.records.front().time, batch.records.back().time});
  for (const Time time : spectra_needed(stored, prepared)) {
    store::visit_records(
        database, station.key, {time, time},
        [&](const Record& record, const store::StoredState& /*its state*/) { stored.spectra[time] = record.spectrum; });
  }
  if (batch.reports.empty()) return stored;
  stored.report_period = {batch.reports.front().time - report_twin_reach,
                          batch.reports.back().time + report_twin_reach};
  stored.reports = store::load_reports(database, station.key, stored.report_period);
  return stored;
}

IngestPlan plan_merging(store::Database& database, const store::Station& station, const DerivedBatch& prepared) {
  const Neighbourhood stored = load_neighbourhood(database, station, prepared);
  MergedRecords records = merge_records(stored, prepared);
  MergedReports reports = merge_reports(stored, prepared.batch);

  IngestPlan plan{station, station.site, {station.key}, {records.counts, reports.counts, {}, {}}};
  plan.station.site = updated_site(station.site, prepared.batch);
  if (records.rows) plan.result.changed_states.assign(records.rows->saved.begin(), records.rows->saved.end());
  for (const auto& period : {records.changed.period, reports.changed.period}) {
    if (period) plan.result.earliest_change = std::min(plan.result.earliest_change.value_or(latest_time), period->from);
  }
  plan.changes.states = std::move(records.rows);
  plan.changes.spectra = std::move(records.accepted);
  plan.changes.reports = std::move(reports.rows);
  store::add_day_tallies(database, plan.changes, Origin::sea_state, records.changed);
  store::add_day_tallies(database, plan.changes, Origin::report, reports.changed);
  return plan;
}

store::RowChanges<store::StoredReport> reports_derived_again(store::Database& database, const store::Station& station,
                                                             Period period) {
  store::RowChanges<store::StoredReport> rows{period, store::load_reports(database, station.key, period)};
  for (store::StoredReport& report : rows.after) {
    const Values before = report.values;
    add_wind_at_10_m(report.values, station.settings.anemometer_height_m);
    if (report.values != before) rows.saved.push_back(report);
  }
  return rows;
}

}  // namespace

IngestPlan plan_ingest(store::Database& database, const store::Station& station, const DerivedBatch& prepared) {
  if (prepared.settings == station.settings) return plan_merging(database, station, prepared);
  // Another process has changed the depth since the batch was prepared.
  return plan_merging(database, station, prepare(prepared.batch, station.settings, latest_time));
}

void save_ingest(store::Database& database, const IngestPlan& plan) {
  if (plan.changes_site()) {
    store::Station station = plan.station;
    store::save_station(database, station);
  }
  store::save_changes(database, plan.changes);
  if (!plan.result.changed_states.empty()) store::note_change(database, store::ChangeKind::record, plan.station.id);
  if (plan.result.reports.changed() > 0) store::note_change(database, store::ChangeKind::report, plan.station.id);
}

IngestResult ingest(store::Database& database, store::Station& station, const DerivedBatch& prepared) {
  const auto decide = [&] {
    return plan_ingest(database, store::find_station(database, station.id).value(), prepared);
  };
  const auto write = [&](const IngestPlan& decided) { save_ingest(database, decided); };
  IngestPlan plan = store::decide_then_write(database, decide, write);
  station = std::move(plan.station);
  return std::move(plan.result);
}

store::MeasurementChanges plan_deriving_again(store::Database& database, const store::Station& station, Period period) {
  const Neighbourhood stored = load_neighbouring_states(database, station, period);
  Deriver deriver(station.settings);
  std::vector<store::StoredState> derived;
  store::visit_records(database, station.key, period, [&](const Record& record, const store::StoredState& before) {
    derived.push_back(store::stored_form(record, deriver(record), before.rank));
  });
  MergedRecords records = replace_states(stored, period.from, std::move(derived), station.settings.quality);
  store::MeasurementChanges changes{
      station.key, std::move(records.rows), {}, reports_derived_again(database, station, period)};

  store::ChangedValues everything{period};
  for (const QuantityInfo& quantity : quantities()) everything.quantities.insert(quantity.id);
  store::add_day_tallies(database, changes, Origin::report, everything);
  // Flags can change a little beyond the period.
  if (const auto reflagged = records.changed.period) {
    everything.cover(reflagged->from);
    everything.cover(reflagged->to);
  }
  store::add_day_tallies(database, changes, Origin::sea_state, everything);
  return changes;
}

}  // namespace buoyd
