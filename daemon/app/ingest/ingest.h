#pragma once

#include "data/batch.h"
#include "store/records.h"

/// The one way into the store, for live polling, backfill, imports and the demo alike.
namespace buoyd {

/// A batch with its parameters computed, which is work for the pool and not for the writer.
struct DerivedBatch {
  Batch batch;
  std::vector<store::StoredState> states;  ///< One for each record.
  StationSettings settings;                ///< What they were computed with.
  std::size_t in_future = 0;               ///< Records and reports set aside for being later than the clock.
};

[[nodiscard]] DerivedBatch prepare(Batch batch, const StationSettings& settings, Time now);

/// Cuts a long batch into pieces that each hold the writer for only milliseconds.
[[nodiscard]] std::vector<Batch> split_for_writing(Batch batch);

struct IngestCounts {
  std::size_t added = 0;
  std::size_t revised = 0;
  std::size_t unchanged = 0;  ///< Already stored, or outranked by what is.

  void add(const IngestCounts& other);
  [[nodiscard]] std::size_t total() const { return added + revised + unchanged; }
};

struct IngestResult {
  IngestCounts records;
  IngestCounts reports;
  std::optional<Time> earliest_change;
  std::vector<SeaState> changed_states;  ///< Also those whose flag a neighbour changed.
};

/// Stores what is new or revised, with all that derives from it. Call it inside a transaction.
IngestResult ingest(store::Database& database, store::Station& station, DerivedBatch prepared);

/// Computes the period's stored records and reports again under the station's settings. Call it inside a transaction.
void derive_again(store::Database& database, const store::Station& station, Period period);

}  // namespace buoyd
