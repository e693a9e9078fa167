#include "app/ingest/merge.h"

#include <utility>
#include <algorithm>

#include "quality/quality.h"
#include "spectrum/derive.h"

namespace buoyd {
namespace {

using store::StoredReport;
using store::StoredState;
using StatesByTime = std::map<Time, StoredState>;

std::span<const StoredState> twins_of(const Neighbourhood& stored, Time time) {
  return slice(stored.states, {time - record_twin_reach, time + record_twin_reach});
}

StatesByTime by_time(const std::vector<StoredState>& states) {
  StatesByTime map;
  for (const StoredState& state : states) map.emplace_hint(map.end(), state.time, state);
  return map;
}

struct TwinVerdict {
  bool outranked = false;  ///< Something better is stored.
  const StoredState* replaced = nullptr;
};

/// A spectrum outranks bulk values, whatever their source; among equals, the archive outranks the realtime feed.
TwinVerdict weigh_twins(const Neighbourhood& stored, const Record& record, Rank rank) {
  const std::pair arriving{!record.spectrum.empty(), rank};
  TwinVerdict verdict;
  for (const StoredState& twin : twins_of(stored, record.time)) {
    const std::pair standing{twin.given.empty(), twin.rank};
    verdict.outranked |= standing > arriving;
    if (twin.time == record.time || (standing < arriving && verdict.replaced == nullptr)) verdict.replaced = &twin;
  }
  return verdict;
}

bool adds_nothing(const StoredState& arriving, const StoredState& stored) {
  const bool lacks_only_directions = arriving.directions == 0 && stored.directions != 0;
  const bool same = arriving.directions == stored.directions && arriving.values == stored.values;
  return arriving.rank == stored.rank && arriving.quality_inputs == stored.quality_inputs &&
         (same || lacks_only_directions);
}

/// Directions are published apart from the density, so a density that comes alone does not withdraw them.
bool inherits_directions(const Record& record, const StoredState& state, const TwinVerdict& verdict) {
  return !verdict.outranked && verdict.replaced != nullptr && verdict.replaced->directions != 0 &&
         state.directions == 0 && !record.spectrum.empty() && !adds_nothing(state, *verdict.replaced);
}

void copy_directions(const Spectrum& from, Spectrum& to) {
  const auto& centres = from.grid->centre_hz;
  for (const double centre : to.grid->centre_hz) {
    const auto match = std::ranges::find_if(centres, [&](double other) { return std::abs(other - centre) < 1e-4; });
    const auto band = static_cast<std::size_t>(match - centres.begin());
    to.moments.push_back(match == centres.end() ? Moments{} : from.moments[band]);
  }
}

/// A flag depends on the neighbours, so the checks run over all the states. Those well before `from` keep their flags.
void check_and_compare(const Neighbourhood& stored, StatesByTime edited, Time from, const QualityLimits& limits,
                       MergedRecords& merged) {
  std::vector<SeaState> checked;
  checked.reserve(edited.size());
  for (const auto& [time, state] : edited) checked.push_back(state);
  check_quality(checked, limits);

  auto& rows = merged.rows.emplace();
  rows.period = stored.state_period;
  for (const StoredState& before : stored.states) {
    if (edited.contains(before.time)) continue;
    rows.removed.push_back(before);
    merged.changed.add(before.time, before.values, {});
  }
  rows.after.reserve(edited.size());
  for (auto& [time, unchecked] : edited) {
    SeaState& outcome = checked[rows.after.size()];
    StoredState& state = rows.after.emplace_back(std::move(unchecked));
    if (time < from - record_twin_reach) continue;
    static_cast<SeaState&>(state) = std::move(outcome);
    const StoredState* before = nearest_to(stored.states, time, 0s);
    if (before != nullptr && *before == state) continue;
    rows.saved.push_back(state);
    merged.changed.add(time, before != nullptr ? before->values : Values{}, state.values);
    // The flag decides whether each value counts.
    if (before != nullptr && before->qc != state.qc) merged.changed.add(time, {}, state.values);
  }
}

/// The stored reports once some have been removed and others saved.
std::vector<StoredReport> reports_after(const Neighbourhood& stored, const store::RowChanges<StoredReport>& rows) {
  std::map<std::pair<Time, ReportKind>, const StoredReport*> by_key;
  for (const StoredReport& report : stored.reports) by_key[{report.time, report.kind}] = &report;
  for (const StoredReport& report : rows.removed) by_key.erase({report.time, report.kind});
  for (const StoredReport& report : rows.saved) by_key[{report.time, report.kind}] = &report;
  std::vector<StoredReport> after;
  after.reserve(by_key.size());
  for (const auto& [key, report] : by_key) after.push_back(*report);
  return after;
}

}  // namespace

std::set<Time> spectra_needed(const Neighbourhood& stored, const DerivedBatch& prepared) {
  std::set<Time> times;
  for (std::size_t i = 0; i < prepared.states.size(); ++i) {
    const Record& record = prepared.batch.records[i];
    const TwinVerdict verdict = weigh_twins(stored, record, prepared.batch.rank);
    if (inherits_directions(record, prepared.states[i], verdict)) times.insert(verdict.replaced->time);
  }
  return times;
}

MergedRecords merge_records(const Neighbourhood& stored, const DerivedBatch& prepared) {
  const std::vector<Record>& records = prepared.batch.records;
  const Rank rank = prepared.batch.rank;
  MergedRecords merged;
  StatesByTime edited = by_time(stored.states);
  Deriver deriver(prepared.settings);
  for (std::size_t i = 0; i < records.size(); ++i) {
    StoredState state = prepared.states[i];
    const TwinVerdict verdict = weigh_twins(stored, records[i], rank);
    const StoredState* replaced = verdict.replaced;
    std::optional<Record> completed;
    if (!verdict.outranked && replaced != nullptr && records[i].spectrum.empty()) {
      // Bulk values from separate files, such as heights in one and periods in another, make one record.
      completed = records[i];
      completed->given = given_values(replaced->values, replaced->given);
      completed->given.overlay(records[i].given);
      state = store::stored_form(*completed, deriver(*completed), rank);
    }
    if (verdict.outranked || (replaced != nullptr && adds_nothing(state, *replaced))) {
      ++merged.counts.unchanged;
      continue;
    }
    Record& record = merged.accepted.emplace_back(completed ? *completed : records[i]);
    if (inherits_directions(record, state, verdict) && edited.contains(replaced->time)) {
      copy_directions(stored.spectra.at(replaced->time), record.spectrum);
      state = store::stored_form(record, deriver(record), rank);
    }
    if (replaced != nullptr && nearest_to(records, replaced->time, 0s) == nullptr) edited.erase(replaced->time);
    ++(replaced != nullptr ? merged.counts.revised : merged.counts.added);
    edited.insert_or_assign(edited.end(), record.time, std::move(state));
  }
  if (!merged.accepted.empty())
    check_and_compare(stored, std::move(edited), records.front().time, prepared.settings.quality, merged);
  return merged;
}

MergedRecords replace_states(const Neighbourhood& stored, Time from, std::vector<StoredState> states,
                             const QualityLimits& limits) {
  StatesByTime edited = by_time(stored.states);
  for (StoredState& state : states) edited.at(state.time) = std::move(state);
  MergedRecords merged;
  check_and_compare(stored, std::move(edited), from, limits, merged);
  return merged;
}

MergedReports merge_reports(const Neighbourhood& stored, const Batch& batch) {
  std::vector<StoredReport> same_kind = stored.reports;
  std::erase_if(same_kind, [&](const StoredReport& report) { return report.kind != batch.report_kind; });
  MergedReports merged;
  store::RowChanges<StoredReport> rows{stored.report_period};
  for (Sample sample : batch.reports) {
    const StoredReport* twin = nearest_to(same_kind, sample.time, report_twin_reach);
    if (twin != nullptr && twin->rank == batch.rank && twin->time != sample.time) twin = nullptr;
    if (twin != nullptr && batch.report_kind == ReportKind::partial)
      sample.values.overlay(std::exchange(sample.values, twin->values));
    if (twin != nullptr && (twin->rank > batch.rank || (twin->rank == batch.rank && twin->values == sample.values))) {
      ++merged.counts.unchanged;
      continue;
    }
    if (twin != nullptr && nearest_to(batch.reports, twin->time, 0s) == nullptr) {
      rows.removed.push_back(*twin);
      merged.changed.add(twin->time, twin->values, {});
    }
    rows.saved.push_back({sample, batch.report_kind, batch.rank});
    ++(twin != nullptr ? merged.counts.revised : merged.counts.added);
    merged.changed.add(sample.time, twin != nullptr && twin->time == sample.time ? twin->values : Values{},
                       sample.values);
  }
  if (rows.saved.empty()) return merged;
  rows.after = reports_after(stored, rows);
  merged.rows = std::move(rows);
  return merged;
}

}  // namespace buoyd
