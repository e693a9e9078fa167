#pragma once

#include <utility>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/monitor/cached_station.h"
#include "app/monitor/overview.h"
#include "store/station_fingerprints.h"

namespace buoyd {

/// Answers `/api/v1/stations` and `/metrics` from text that it keeps for each station. Every answer first checks the
/// store and the clock, so it has the same bytes as `status_json` or `metrics_text` would give.
///
/// For one thread at a time. Call it inside a Snapshot, and discard it after an exception.
class StatusCache {
 public:
  /// How long before a station's figures expire `prepare` computes the next. All stations may expire in one second.
  static constexpr Duration lead_time = 30s;

  StatusCache(store::Database& database, const Config& config) : database_(database), config_(config) {}

  /// These write into the memory of `buffer`, if it has enough.
  [[nodiscard]] std::string stations_json(Time now, Page page, std::string buffer = {});
  [[nodiscard]] std::string metrics(Time now, bool store_writable, std::string buffer = {});

  /// Does the work that a request within `lead_time` would have to do. Returns false if `must_stop` ended it early.
  bool prepare(Time now, const std::function<bool()>& must_stop);

  /// How many times a station's figures have been computed.
  [[nodiscard]] std::size_t computations() const { return computations_; }

 private:
  /// What a station's figures depend on, apart from measurements, forecasts and the clock.
  struct Basis {
    std::uint64_t station = 0;      ///< Its fingerprint.
    std::uint64_t wind_lender = 0;  ///< The same.
    std::string twin{};

    bool operator==(const Basis&) const = default;
  };
  struct Entry {
    Basis basis;
    CachedStation cached;
  };

  void follow_store(const QueryContext& context);
  void list_stations(const QueryContext& context);
  void forget_changed_figures();
  void update(CachedStation& cached, const QueryContext& context);

  store::Database& database_;
  const Config& config_;
  std::vector<Entry> entries_;  ///< In the order of `known_stations`.
  std::optional<store::StationFingerprints> fingerprints_;
  std::optional<std::pair<std::int64_t, std::int64_t>> writes_seen_;  ///< By other connections, and by this one.
  std::int64_t store_version_ = 0;                                    ///< Rises whenever `writes_seen_` changes.
  std::int64_t last_change_ = 0;
  std::size_t computations_ = 0;
};

}  // namespace buoyd
