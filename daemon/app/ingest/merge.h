#pragma once

#include <map>
#include <set>
#include <vector>

#include "app/ingest/derived_batch.h"
#include "store/measurement_changes.h"

/// Weighs what arrives against what is stored. These functions neither read nor write.
namespace buoyd {

/// The archive and the realtime feed can stamp one sample this far apart: under half of the closest spacing in use.
/// Such rows are called twins.
constexpr Duration record_twin_reach = 15min - 1s;
constexpr Duration report_twin_reach = 3min - 1s;

/// What is stored around a batch: every row in each period.
struct Neighbourhood {
  Period state_period{};
  std::vector<store::StoredState> states{};
  std::map<Time, Spectrum> spectra{};  ///< Only those that `spectra_needed` names.
  Period report_period{};
  std::vector<store::StoredReport> reports{};
};

/// The stored spectra whose directions the batch's records may inherit.
[[nodiscard]] std::set<Time> spectra_needed(const Neighbourhood& stored, const DerivedBatch& prepared);

struct MergedRecords {
  IngestCounts counts{};
  std::optional<store::RowChanges<store::StoredState>> rows{};  ///< With their quality checked.
  std::vector<Record> accepted{};
  store::ChangedValues changed{};
};
[[nodiscard]] MergedRecords merge_records(const Neighbourhood& stored, const DerivedBatch& prepared);

/// Puts states, none before `from`, in the place of those stored for their times, and checks the quality again.
[[nodiscard]] MergedRecords replace_states(const Neighbourhood& stored, Time from,
                                           std::vector<store::StoredState> states, const QualityLimits& limits);

struct MergedReports {
  IngestCounts counts{};
  std::optional<store::RowChanges<store::StoredReport>> rows{};
  store::ChangedValues changed{};
};
[[nodiscard]] MergedReports merge_reports(const Neighbourhood& stored, const Batch& batch);

}  // namespace buoyd
