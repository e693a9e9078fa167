#pragma once

#include <functional>

#include "base/series.h"
#include "store/stations.h"

namespace buoyd::store {

/// A sea state with what is needed to tell whether a record that arrives is new, and to derive it again.
struct StoredState : SeaState {
  DataMode rank = DataMode::realtime;
  QuantitySet given;             ///< What the source stated; empty where all comes from the spectrum.
  std::uint32_t directions = 0;  ///< A hash of the moments; 0 without them.
  std::optional<double> depth_m;
  std::optional<double> tm01_s{};

  bool operator==(const StoredState&) const = default;
};

[[nodiscard]] StoredState stored_form(const Record& record, SeaState state, DataMode rank);

/// The record that the state was derived from, without its spectrum.
[[nodiscard]] Record record_behind(const StoredState& state);

/// Oldest first; at most `limit` if that is not negative.
[[nodiscard]] std::vector<StoredState> load_states(Database& database, StationKey station, Period period,
                                                   std::int64_t limit = -1);
[[nodiscard]] std::optional<StoredState> newest_state(Database& database, StationKey station, Time now,
                                                      bool usable_only);
/// The first of the records up to `time` that are all flagged at least so badly.
[[nodiscard]] std::optional<Time> flagged_since(Database& database, StationKey station, Flag flag, Time time);
/// Of a record or a report.
[[nodiscard]] std::optional<Time> first_time_after(Database& database, StationKey station, Time time);
/// When records failed their quality checks.
[[nodiscard]] Series load_failures(Database& database, StationKey station, Period period);
[[nodiscard]] std::int64_t count_records(Database& database, StationKey station, Period period, bool usable_only);

/// Whether any record in the period has an estimated value. It reads no other records.
[[nodiscard]] bool has_estimates(Database& database, StationKey station, Period period);

[[nodiscard]] std::optional<Time> newest_spectrum_time(Database& database, StationKey station);

/// Each record as its source gave it, with its present sea state, oldest first.
using RecordVisitor = std::function<void(const Record&, const StoredState&)>;
void visit_records(Database& database, StationKey station, Period period, const RecordVisitor& visit,
                   std::int64_t limit = -1);

struct UsableValues : Sample {
  QuantitySet estimated{};
};

/// Lighter ways through the usable records, for questions about many years.
void visit_usable_values(Database& database, StationKey station, Period period,
                         const std::function<void(const UsableValues&, bool suspect)>& visit);
void visit_usable_spectra(Database& database, StationKey station, Period period, const SpectrumVisitor& visit);

void save_state(Database& database, StationKey station, const StoredState& state);
void save_spectra(Database& database, StationKey station, std::span<const Record> records);
void remove_record(Database& database, StationKey station, Time time);

}  // namespace buoyd::store
