#pragma once

#include <vector>

#include "data/batch.h"
#include "store/records.h"

namespace buoyd {

/// A batch with its parameters computed.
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
  [[nodiscard]] std::size_t changed() const { return added + revised; }
  [[nodiscard]] std::size_t total() const { return added + revised + unchanged; }
};

}  // namespace buoyd
