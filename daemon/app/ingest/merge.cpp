#include "app/ingest/merge.h"

#include <utility>
#include <algorithm>
#include <map>

#include "quality/quality.h"
#include "spectrum/derive.h"
#include "store/reports.h"
#include "store/series.h"

namespace buoyd {
namespace {

using store::StoredReport;
using store::StoredState;

/// The archive and the realtime feed can stamp one sample this far apart: under half of the closest spacing in use.
constexpr Duration record_twin_reach = 15min - 1s;
constexpr Duration report_twin_reach = 3min - 1s;

void settle(store::Database& database, const store::Station& station, const store::Difference& difference,
            IngestResult& result) {
  if (!difference.period) return;
  store::refresh_days(database, station.key, difference);
  result.earliest_change = std::min(result.earliest_change.value_or(latest_time), difference.period->from);
}

/// The stored sea states around a change, edited in memory and then checked and written back.
class Stretch {
 public:
  Stretch(store::Database& database, const store::Station& station, Period changing)
      : database_(database), station_(station), first_changed_(changing.from - record_twin_reach) {
    const Duration memory = station.settings.quality.memory() + record_twin_reach;
    const Period context = store::widened_by_one(database, station.key, {changing.from - memory, changing.to + memory});
    stored_ = store::load_states(database, station.key, context);
    for (const StoredState& state : stored_) edited_.emplace_hint(edited_.end(), state.time, state);
  }

  [[nodiscard]] std::span<const StoredState> twins_of(Time time) const {
    return slice(stored_, {time - record_twin_reach, time + record_twin_reach});
  }

  void put(StoredState state) { edited_.insert_or_assign(edited_.end(), state.time, std::move(state)); }

  void remove(Time time) {
    const auto removed = edited_.extract(time);
    store::remove_record(database_, station_.key, time);
    if (removed) difference_.add(time, removed.mapped().values, {});
  }

  /// A flag depends on the neighbours, so the checks run over the whole stretch.
  void write(IngestResult& result) {
    std::vector<SeaState> checked;
    checked.reserve(edited_.size());
    for (const auto& [time, state] : edited_) checked.push_back(state);
    check_quality(checked, station_.settings.quality);

    for (SeaState& outcome : checked) {
      if (outcome.time < first_changed_) continue;
      StoredState& state = edited_.at(outcome.time);
      static_cast<SeaState&>(state) = outcome;
      const StoredState* before = nearest_to(stored_, state.time, 0s);
      if (before != nullptr && *before == state) continue;
      store::save_state(database_, station_.key, state);
      difference_.add(state.time, before != nullptr ? before->values : Values{}, state.values);
      // The flag decides whether each value counts.
      if (before != nullptr && before->qc != state.qc) difference_.add(state.time, {}, state.values);
      result.changed_states.push_back(std::move(outcome));
    }
    settle(database_, station_, difference_, result);
  }

 private:
  store::Database& database_;
  const store::Station& station_;
  Time first_changed_;
  std::vector<StoredState> stored_;
  std::map<Time, StoredState> edited_;
  store::Difference difference_;
};

/// A spectrum outranks bulk values, whatever their source; among equals, the archive outranks the realtime feed.
std::pair<bool, Rank> standing_of(const StoredState& state) {
  return {state.given == 0, state.rank};
}

bool adds_nothing(const StoredState& arriving, const StoredState& stored) {
  const bool lacks_only_directions = arriving.directions == 0 && stored.directions != 0;
  const bool same = arriving.directions == stored.directions && arriving.values == stored.values;
  return arriving.rank == stored.rank && arriving.quality_inputs == stored.quality_inputs &&
         (same || lacks_only_directions);
}

/// Directions are published apart from the density, so a density that comes alone does not withdraw them.
void keep_directions(store::Database& database, const store::Station& station, Time twin, Record& record,
                     StoredState& state) {
  store::visit_records(
      database, station.key, {twin, twin}, [&](const Record& stored, const StoredState& /*its state*/) {
        const auto& centres = stored.spectrum.grid->centre_hz;
        for (const double centre : record.spectrum.grid->centre_hz) {
          const auto match =
              std::ranges::find_if(centres, [&](double other) { return std::abs(other - centre) < 1e-4; });
          const auto band = static_cast<std::size_t>(match - centres.begin());
          record.spectrum.moments.push_back(match == centres.end() ? Moments{} : stored.spectrum.moments[band]);
        }
      });
  state = store::stored_form(record, Deriver(station.settings)(record), state.rank);
}

/// Bulk values from separate files, such as heights in one and periods in another, make one record.
void keep_given_values(const store::Station& station, const StoredState& stored, Record& record, StoredState& state) {
  record.given.overlay(std::exchange(record.given, given_values(stored.values, stored.given)));
  state = store::stored_form(record, Deriver(station.settings)(record), state.rank);
}

}  // namespace

void merge_records(store::Database& database, const store::Station& station, DerivedBatch& prepared,
                   IngestResult& result) {
  auto& records = prepared.batch.records;
  if (records.empty()) return;
  Stretch stretch(database, station, {records.front().time, records.back().time});
  std::vector<const Record*> accepted;
  for (std::size_t i = 0; i < records.size(); ++i) {
    Record& record = records[i];
    StoredState& state = prepared.states[i];
    const StoredState* replaced = nullptr;
    bool outranked = false;
    const std::pair standing{!record.spectrum.empty(), state.rank};
    for (const StoredState& twin : stretch.twins_of(record.time)) {
      outranked |= standing_of(twin) > standing;
      if (twin.time == record.time || (standing_of(twin) < standing && replaced == nullptr)) replaced = &twin;
    }
    if (!outranked && replaced != nullptr && record.spectrum.empty())
      keep_given_values(station, *replaced, record, state);
    if (outranked || (replaced != nullptr && adds_nothing(state, *replaced))) {
      ++result.records.unchanged;
      continue;
    }
    if (replaced != nullptr && replaced->directions != 0 && state.directions == 0 && !record.spectrum.empty()) {
      keep_directions(database, station, replaced->time, record, state);
    }
    if (replaced != nullptr && replaced->time != record.time && nearest_to(records, replaced->time, 0s) == nullptr)
      stretch.remove(replaced->time);
    ++(replaced != nullptr ? result.records.revised : result.records.added);
    stretch.put(std::move(state));
    accepted.push_back(&record);
  }
  if (accepted.empty()) return;
  store::save_spectra(database, station.key, accepted);
  stretch.write(result);
}

void merge_reports(store::Database& database, const store::Station& station, const Batch& batch, IngestResult& result) {
  if (batch.reports.empty()) return;
  auto stored = store::load_reports(
      database, station.key,
      {batch.reports.front().time - report_twin_reach, batch.reports.back().time + report_twin_reach});
  std::erase_if(stored, [&](const StoredReport& report) { return report.kind != batch.report_kind; });
  store::Difference difference;
  for (Sample sample : batch.reports) {
    const StoredReport* twin = nearest_to(stored, sample.time, report_twin_reach);
    if (twin != nullptr && twin->rank == batch.rank && twin->time != sample.time) twin = nullptr;
    if (twin != nullptr && batch.report_kind == ReportKind::partial)
      sample.values.overlay(std::exchange(sample.values, twin->values));
    if (twin != nullptr && (twin->rank > batch.rank || (twin->rank == batch.rank && twin->values == sample.values))) {
      ++result.reports.unchanged;
      continue;
    }
    if (twin != nullptr && nearest_to(batch.reports, twin->time, 0s) == nullptr) {
      store::remove_report(database, station.key, *twin);
      difference.add(twin->time, twin->values, {});
    }
    store::save_report(database, station.key, {sample, batch.report_kind, batch.rank});
    ++(twin != nullptr ? result.reports.revised : result.reports.added);
    difference.add(sample.time, twin != nullptr && twin->time == sample.time ? twin->values : Values{}, sample.values);
  }
  settle(database, station, difference, result);
}

void derive_again(store::Database& database, const store::Station& station, Period period) {
  Stretch stretch(database, station, period);
  Deriver deriver(station.settings);
  store::visit_records(database, station.key, period, [&](const Record& record, const StoredState& before) {
    stretch.put(store::stored_form(record, deriver(record), before.rank));
  });
  IngestResult ignored;
  stretch.write(ignored);

  for (StoredReport& report : store::load_reports(database, station.key, period)) {
    const Values before = report.values;
    add_wind_at_10_m(report.values, station.settings.anemometer_height_m);
    if (report.values != before) store::save_report(database, station.key, report);
  }
  for (const Origin origin : {Origin::sea_state, Origin::report}) {
    const auto all = quantities_from(origin);
    store::refresh_days(database, station.key, {period, {all.begin(), all.end()}});
  }
}

}  // namespace buoyd
