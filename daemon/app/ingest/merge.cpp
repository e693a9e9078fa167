#include "app/ingest/merge.h"

#include <utility>
#include <algorithm>

#include "spectrum/derive.h"

namespace buoyd {
namespace {

using store::StoredState;

std::span<const StoredState> twins_of(const Neighbourhood& stored, Time time) {
  return slice(stored.states, {time - record_twin_reach, time + record_twin_reach});
}

struct TwinVerdict {
  bool outranked = false;  ///< Something better is stored.
  const StoredState* replaced = nullptr;
};

/// A spectrum outranks bulk values, whatever their source; among equals, the archive outranks the realtime feed.
TwinVerdict weigh_twins(const Neighbourhood& stored, const Record& record, DataMode rank) {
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
  const bool same = arriving.directions == stored.directions && arriving.values == stored.values &&
                    arriving.estimated == stored.estimated && arriving.tm01_s == stored.tm01_s;
  QualityInputs inputs = arriving.quality_inputs;
  // Records from a database of format 4 do not say which bands they have.
  if (!stored.quality_inputs.has_spectrum()) inputs.lowest_hz = inputs.highest_hz = 0;
  return arriving.rank == stored.rank && inputs == stored.quality_inputs && (same || lacks_only_directions);
}

/// Directions are published apart from the density, so a density that comes alone does not withdraw them.
bool inherits_directions(const Record& record, const StoredState& state, const TwinVerdict& verdict) {
  return !verdict.outranked && verdict.replaced != nullptr && verdict.replaced->directions != 0 &&
         state.directions == 0 && !record.spectrum.empty() && !adds_nothing(state, *verdict.replaced);
}

Record completed_by(const Record& arriving, const StoredState& stored) {
  Record record = store::record_behind(stored);
  add_bulk_values(record, arriving);
  record.time = arriving.time;
  record.provider_flag = arriving.provider_flag;
  record.depth_m = arriving.depth_m;
  return record;
}

void copy_directions(const Spectrum& from, Spectrum& to) {
  const auto& centres = from.grid->centre_hz;
  for (const double centre : to.grid->centre_hz) {
    const auto match = std::ranges::find_if(centres, [&](double other) { return std::abs(other - centre) < 1e-4; });
    const auto band = static_cast<std::size_t>(match - centres.begin());
    to.moments.push_back(match == centres.end() ? Moments{} : from.moments[band]);
  }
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
  const DataMode rank = prepared.batch.rank;
  MergedRecords merged;
  std::set<Time> displaced;
  SeaStateCalculator deriver(prepared.settings);
  for (std::size_t i = 0; i < records.size(); ++i) {
    StoredState state = prepared.states[i];
    const TwinVerdict verdict = weigh_twins(stored, records[i], rank);
    const StoredState* replaced = verdict.replaced;
    std::optional<Record> completed;
    if (!verdict.outranked && replaced != nullptr && records[i].spectrum.empty()) {
      // Bulk values from separate files, such as heights in one and periods in another, make one record.
      completed = completed_by(records[i], *replaced);
      state = store::stored_form(*completed, deriver(*completed), rank);
    }
    if (verdict.outranked || (replaced != nullptr && adds_nothing(state, *replaced))) {
      ++merged.counts.unchanged;
      continue;
    }
    Record& record = merged.accepted.emplace_back(completed ? *completed : records[i]);
    if (inherits_directions(record, state, verdict) && !displaced.contains(replaced->time)) {
      copy_directions(stored.spectra.at(replaced->time), record.spectrum);
      state = store::stored_form(record, deriver(record), rank);
    }
    if (replaced != nullptr && nearest_to(records, replaced->time, 0s) == nullptr &&
        displaced.insert(replaced->time).second)
      merged.edits.removed.push_back(*replaced);
    ++(replaced != nullptr ? merged.counts.revised : merged.counts.added);
    merged.edits.saved.push_back(std::move(state));
  }
  return merged;
}

MergedReports merge_reports(const Neighbourhood& stored, const Batch& batch) {
  std::vector<Report> same_kind = stored.reports;
  std::erase_if(same_kind, [&](const Report& report) { return report.kind != batch.report_kind; });
  MergedReports merged;
  for (Sample sample : batch.reports) {
    const Report* twin = nearest_to(same_kind, sample.time, twin_reach_of(batch.report_kind));
    if (twin != nullptr && twin->rank == batch.rank && twin->time != sample.time) twin = nullptr;
    if (twin != nullptr && batch.report_kind == ReportKind::partial)
      sample.values.overlay(std::exchange(sample.values, twin->values));
    if (twin != nullptr && (twin->rank > batch.rank || (twin->rank == batch.rank && twin->values == sample.values))) {
      ++merged.counts.unchanged;
      continue;
    }
    if (twin != nullptr && nearest_to(batch.reports, twin->time, 0s) == nullptr) merged.edits.removed.push_back(*twin);
    merged.edits.saved.push_back({sample, batch.report_kind, batch.rank});
    ++(twin != nullptr ? merged.counts.revised : merged.counts.added);
  }
  return merged;
}

}  // namespace buoyd
