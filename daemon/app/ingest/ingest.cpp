#include "app/ingest/ingest.h"

#include <utility>
#include <algorithm>

#include "app/ingest/merge.h"
#include "app/ingest/power_recheck.h"
#include "app/ingest/recheck.h"
#include "spectrum/derive.h"
#include "store/changes.h"

namespace buoyd {
namespace {

/// What an archive says of the site may be years out of date, so it only fills blanks.
Site updated_site(Site site, const Batch& batch) {
  const bool current = batch.rank == DataMode::realtime;
  if (site.name.empty()) site.name = batch.site.name;
  if (!batch.site.wmo_id.empty() && (current || site.wmo_id.empty())) site.wmo_id = batch.site.wmo_id;
  if (batch.site.position && (current || !site.position)) site.position = batch.site.position;
  if (batch.site.depth_m && (current || !site.depth_m)) site.depth_m = batch.site.depth_m;
  return site;
}

Neighbourhood load_neighbourhood(store::Database& database, const store::Station& station,
                                 const DerivedBatch& prepared) {
  const Batch& batch = prepared.batch;
  Neighbourhood stored;
  if (!batch.records.empty()) {
    stored.states = store::load_states(
        database, station.key,
        {batch.records.front().time - record_twin_reach, batch.records.back().time + record_twin_reach});
  }
  for (const Time time : spectra_needed(stored, prepared)) {
    store::visit_records(
        database, station.key, {time, time},
        [&](const Record& record, const store::StoredState& /*its state*/) { stored.spectra[time] = record.spectrum; });
  }
  if (batch.reports.empty()) return stored;
  const Duration reach = twin_reach_of(batch.report_kind);
  const Period around{batch.reports.front().time - reach, batch.reports.back().time + reach};
  stored.reports = batch.report_kind == ReportKind::power ? store::load_power_reports(database, station.key, around)
                                                          : store::load_reports(database, station.key, around);
  return stored;
}

IngestPlan plan_merging(store::Database& database, const store::Station& station, const DerivedBatch& prepared) {
  const Neighbourhood stored = load_neighbourhood(database, station, prepared);
  MergedRecords records = merge_records(stored, prepared);
  MergedReports reports = merge_reports(stored, prepared.batch);

  IngestPlan plan{station, station.site, {station.key}, {records.counts, reports.counts, {}, {}}};
  plan.station.site = updated_site(station.site, prepared.batch);
  RowEdits<Report> power;
  if (prepared.batch.report_kind == ReportKind::power) std::swap(power, reports.edits);
  CheckedChanges checked{{station.key}};
  if (const auto edited = period_of(records.edits, reports.edits))
    checked = check_edits(database, station, *edited, std::move(records.edits), std::move(reports.edits));
  if (const auto edited = period_of({}, power)) check_power_edits(database, station, *edited, power.saved, checked);
  plan.changes = std::move(checked.changes);
  plan.changes.spectra = std::move(records.accepted);
  if (const auto& states = plan.changes.states)
    plan.result.changed_states.assign(states->saved.begin(), states->saved.end());
  for (const auto& period : {checked.in_states.period, checked.in_reports.period}) {
    if (period) plan.result.earliest_change = std::min(plan.result.earliest_change.value_or(latest_time), period->from);
  }
  store::add_day_tallies(database, plan.changes, Origin::sea_state, checked.in_states);
  store::add_day_tallies(database, plan.changes, Origin::report, checked.in_reports);
  return plan;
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
  if (plan.changes.reports || plan.changes.power)
    store::note_change(database, store::ChangeKind::report, plan.station.id);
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
  SeaStateCalculator deriver(station.settings);
  RowEdits<store::StoredState> states;
  store::visit_records(database, station.key, period, [&](const Record& record, const store::StoredState& before) {
    states.saved.push_back(store::stored_form(record, deriver(record), before.rank));
  });
  RowEdits<Report> reports{store::load_reports(database, station.key, period)};
  for (Report& report : reports.saved) add_wind_at_10_m(report.values, station.settings.anemometer_height_m);
  CheckedChanges checked = check_edits(database, station, period, std::move(states), std::move(reports));
  check_power_edits(database, station, period, {}, checked);

  // Flags can change beyond the period too.
  store::ChangedValues everything{Period{period.from, period.to + station.settings.quality.memory()}};
  for (const QuantityInfo& quantity : quantities()) everything.quantities.insert(quantity.id);
  for (const Origin origin : {Origin::report, Origin::sea_state})
    store::add_day_tallies(database, checked.changes, origin, everything);
  return std::move(checked.changes);
}

}  // namespace buoyd
