#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "app/common/query_context.h"
#include "app/ingest/ingest.h"

namespace buoyd {

struct ImportOptions {
  std::string model{};  ///< Empty for measurements.
  Period period{};
  std::optional<Time> cycle{};
  bool cycle_is_first_time = false;
  bool hindcast = false;
  std::optional<Time> stationary_time{};  ///< For a model run that has no time of its own.
  std::optional<double> model_depth_m{};
};

/// Stores the batches of a user's files, and decides whether a model's are a forecast or a hindcast.
class Importer {
 public:
  Importer(const QueryContext& context, store::Station station, ImportOptions options);

  /// Batches with the same `reading` are pieces of one file. Throws InputError.
  void take(std::size_t reading, Batch batch);
  /// Call after the last batch. Throws UsageError if the options contradict a table's cycles.
  void finish();
  /// Why each of the tables' forecasts that was not stored was refused.
  [[nodiscard]] const std::vector<std::string>& refusals() const { return refusals_; }
  [[nodiscard]] bool took_rows() const { return records_.total() + reports_.total() > 0; }
  [[nodiscard]] Document summary(const SkippedRows& problems) const;

 private:
  void begin_reading(std::size_t reading, const Batch& first_batch);
  void store_recent();
  void refuse_overridden_cycles() const;
  void store_table_forecast(Batch forecast);
  void store_measurements(Batch batch);
  void store_model(Batch batch);

  const QueryContext& context_;
  store::Station station_;
  ImportOptions options_;
  std::size_t reading_ = 0;
  std::optional<Time> first_time_;
  Batch recent_;
  std::vector<Batch> table_forecasts_;  ///< Held only until the options are known to agree with them all.
  std::vector<std::string> refusals_;
  std::set<std::string> cycles_;
  IngestCounts records_;
  IngestCounts reports_;
  std::size_t in_future_ = 0;
  std::size_t without_waves_ = 0;  ///< Rows of a model.
};

}  // namespace buoyd
