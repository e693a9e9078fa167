#pragma once

#include <utility>
#include <initializer_list>
#include <string>
#include <vector>

#include "app/common/query_context.h"
#include "app/ingest/ingest.h"
#include "support/basics.h"

namespace buoyd::test {

/// `values_of({{hm0_m, 1.5}, {te_s, 8}})`.
Values values_of(std::initializer_list<std::pair<Quantity, double>> entries);

/// One sample for each number, `step` apart from `start`, with that number as the quantity's value.
std::vector<Sample> samples_of(Quantity quantity, Time start, const std::vector<double>& numbers, Duration step = 1h);

/// The samples as records of bulk values.
Batch bulk_batch(const std::vector<Sample>& samples, DataMode rank = DataMode::realtime);

/// A config and a temporary database, for tests of daemon/app that need no thread, process or socket.
class StoredSite {
 public:
  /// Registers the stations of `toml`. The default has only `local:berth`.
  explicit StoredSite(Time start, const std::string& toml = "[[station]]\nid = 'local:berth'\n");

  /// At `now`, which a test may set.
  [[nodiscard]] QueryContext context() { return {database, config, now}; }
  /// Here and below, an empty id means the config's first station.
  [[nodiscard]] Station station(const std::string& id = "");

  /// These store as an import does: with quality checks, and without alerts. What is later than `now` is left out.
  IngestResult store(Batch batch, const std::string& id = "");
  IngestResult store_sea_states(const std::vector<Sample>& samples, const std::string& id = "");
  IngestResult store_reports(std::vector<Sample> samples, ReportKind kind = ReportKind::weather,
                             const std::string& id = "");
  /// A cycle that arrives at `now`; without a cycle, a part of the model's hindcast.
  IngestCounts store_forecast(const std::string& model, std::optional<Time> cycle, const std::vector<Sample>& samples,
                              const std::string& id = "");

  TempDir dir;
  Config config;
  store::Database database;
  Time now;
};

}  // namespace buoyd::test
