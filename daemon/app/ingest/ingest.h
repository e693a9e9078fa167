#pragma once

#include "app/ingest/derived_batch.h"
#include "store/measurement_changes.h"

/// The one way into the store, for live polling, backfill, imports and the demo alike: read, decide, and then write.
namespace buoyd {

struct IngestResult {
  IngestCounts records;
  IngestCounts reports;
  std::optional<Time> earliest_change;
  std::vector<SeaState> changed_states;  ///< Also those whose flag a neighbour changed.
};

/// All that storing a batch comes to.
struct IngestPlan {
  store::Station station;  ///< With what the batch says of its site.
  Site stored_site;
  store::MeasurementChanges changes;
  IngestResult result;

  [[nodiscard]] bool changes_site() const { return station.site != stored_site; }
  [[nodiscard]] bool changes_rows() const { return changes.states || changes.reports || changes.power; }
};

/// Finds what is new or revised, with all that derives from it. It only reads.
[[nodiscard]] IngestPlan plan_ingest(store::Database& database, const store::Station& station,
                                     const DerivedBatch& prepared);
/// Call it inside a transaction.
void save_ingest(store::Database& database, const IngestPlan& plan);

/// Both steps, for a command. It takes its own transaction, and brings `station` up to date.
IngestResult ingest(store::Database& database, store::Station& station, const DerivedBatch& prepared);

/// The period's stored records and reports, computed again under the station's settings. It only reads.
[[nodiscard]] store::MeasurementChanges plan_deriving_again(store::Database& database, const store::Station& station,
                                                            Period period);

}  // namespace buoyd
