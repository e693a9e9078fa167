#pragma once

#include <functional>

#include "app/common/document.h"
#include "data/record.h"

namespace buoyd {

/// The columns that mark estimates. A table has them, at its end, only if it holds an estimate.
inline const std::vector<std::string> estimate_columns{"estimated", "estimated_values"};
[[nodiscard]] std::vector<Json> estimate_cells(QuantitySet estimated);

/// `Te and J`, or `Hm0, Te and J`.
[[nodiscard]] std::string estimated_labels(QuantitySet estimated);

/// A sea state's time, values, quality and marks of estimates.
[[nodiscard]] Json sea_state_json(const SeaState& state);

/// Writes rows of values as they come, so that a long record takes no memory.
class RecordWriter {
 public:
  using Output = std::function<void(std::string_view)>;

  /// The columns are `time`, `values`, and then `trailing`, whose cells each row brings as JSON.
  RecordWriter(OutputFormat format, std::vector<Quantity> values, std::vector<std::string> trailing, Output output);

  void write(Time time, const Values& values, std::span<const Json> trailing = {});
  /// For a writer whose `trailing` opens with `qc` and `qc_reason`.
  void write(const SeaState& state, std::vector<Json> more = {});
  void finish();

  /// A writer for some of the rows, which another thread may use. It gives only those rows, and no start or end.
  [[nodiscard]] RecordWriter for_part(bool is_first, Output output) const;
  /// Passes on all that is written so far.
  void flush();

 private:
  void append_csv(Time time, const Values& values, std::span<const Json> trailing);
  void append_json(Time time, const Values& values, std::span<const Json> trailing);
  void append_aligned(Time time, const Values& values, std::span<const Json> trailing);

  OutputFormat format_;
  std::vector<Quantity> values_;
  std::vector<std::string> trailing_;
  Output output_;
  std::string buffer_;
  bool empty_ = true;
};

}  // namespace buoyd
