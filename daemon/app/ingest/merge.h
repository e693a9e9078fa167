#pragma once

#include <map>
#include <set>
#include <vector>

#include "app/ingest/derived_batch.h"
#include "data/report.h"

/// Weighs what arrives against what is stored. These functions neither read nor write.
namespace buoyd {

/// The archive and the realtime feed can stamp one sample this far apart: under half of the closest spacing in use.
/// Such rows are called twins.
constexpr Duration record_twin_reach = 15min - 1s;
constexpr Duration report_twin_reach = 3min - 1s;
/// A device's power can come each minute, so there only the same time is a twin.
[[nodiscard]] constexpr Duration twin_reach_of(ReportKind kind) {
  return kind == ReportKind::power ? 0s : report_twin_reach;
}

/// What is stored around a batch: every row that can be the twin of one of its own.
struct Neighbourhood {
  std::vector<store::StoredState> states{};
  std::map<Time, Spectrum> spectra{};  ///< Only those that `spectra_needed` names.
  std::vector<Report> reports{};
};

/// The stored spectra whose directions the batch's records may inherit.
[[nodiscard]] std::set<Time> spectra_needed(const Neighbourhood& stored, const DerivedBatch& prepared);

/// Rows that are new or revised, with their quality still unchecked, and the twins that they displace.
template <class Row>
struct RowEdits {
  std::vector<Row> saved{};
  std::vector<Row> removed{};
};

struct MergedRecords {
  IngestCounts counts{};
  RowEdits<store::StoredState> edits{};
  std::vector<Record> accepted{};
};
[[nodiscard]] MergedRecords merge_records(const Neighbourhood& stored, const DerivedBatch& prepared);

struct MergedReports {
  IngestCounts counts{};
  RowEdits<Report> edits{};
};
[[nodiscard]] MergedReports merge_reports(const Neighbourhood& stored, const Batch& batch);

}  // namespace buoyd
