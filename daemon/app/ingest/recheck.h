#pragma once

#include <optional>

#include "app/ingest/merge.h"
#include "store/measurement_changes.h"

/// A row's flags depend on the rows before it, of both tables. So an edit is checked together with its surroundings.
namespace buoyd {

/// From the first edited row to the last, or nothing if there is none.
[[nodiscard]] std::optional<Period> period_of(const RowEdits<store::StoredState>& states,
                                              const RowEdits<Report>& reports);

struct CheckedChanges {
  store::MeasurementChanges changes{};  ///< Still without spectra and daily tallies.
  store::ChangedValues in_states{};
  store::ChangedValues in_reports{};
};

/// The edits with their flags, and the stored rows whose flags they change. `edited` must hold every edit, and the
/// saved rows must be in order. It only reads.
[[nodiscard]] CheckedChanges check_edits(store::Database& database, const store::Station& station, Period edited,
                                         RowEdits<store::StoredState> states, RowEdits<Report> reports);

}  // namespace buoyd
