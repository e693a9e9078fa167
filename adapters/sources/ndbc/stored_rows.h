#pragma once

#include <cstddef>
#include <vector>

#include "data/batch.h"

namespace buoyd::ndbc {

/// The rows of a realtime file's head that an earlier poll has stored. Nearly all of each head is the same as before,
/// and need not be computed and compared with the store again.
class StoredRows {
 public:
  StoredRows() = default;
  /// The batch's records and reports of the last day. Those after `now` are not stored yet.
  StoredRows(const Batch& batch, Time now);

  /// Leaves the rows that are new or revised.
  void remove_from(Batch& batch) const;

 private:
  std::vector<std::size_t> hashes_;  ///< Sorted.
};

}  // namespace buoyd::ndbc
