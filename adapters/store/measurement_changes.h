#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "store/records.h"
#include "store/reports.h"
#include "store/series.h"

namespace buoyd::store {

/// A change to one table's rows of one station.
template <class Row>
struct RowChanges {
  Period period{};           ///< Holds every row that changes.
  std::vector<Row> after{};  ///< All rows in the period once the change is written, oldest first.
  std::vector<Row> saved{};  ///< New or revised.
  std::vector<Row> removed{};
};

/// What is to be written of one station's measurements.
struct MeasurementChanges {
  StationKey station = 0;
  std::optional<RowChanges<StoredState>> states{};
  std::vector<Record> spectra{};  ///< The records whose spectra replace the stored ones.
  std::optional<RowChanges<Report>> reports{};
  std::optional<RowChanges<Report>> power{};
  std::map<Quantity, RowChanges<DayTally>> days{};
};

/// Where and in which quantities rows differ from those stored.
struct ChangedValues {
  std::optional<Period> period{};
  std::set<Quantity> quantities{};

  void cover(Time time);
  /// A row that is new or gone has empty values on one side.
  void add(Time time, const Values& before, const Values& after);
};

/// Adds the daily tallies that follow from the changes' sea states or reports, as `origin` says. It only reads.
void add_day_tallies(Database& database, MeasurementChanges& changes, Origin origin, const ChangedValues& changed);

/// Call it inside a transaction.
void save_changes(Database& database, const MeasurementChanges& changes);

/// While this lives, the connection reads as if the changes had been written. That holds for all of store/series.h, and
/// for `newest_state`, `flagged_since`, `load_failures` and `visit_usable_values`. Other reads see only what is stored.
class Overlay {
 public:
  Overlay(Database& database, const MeasurementChanges& changes) : database_(database) {
    database.unwritten_ = &changes;
  }
  ~Overlay() { database_.unwritten_ = nullptr; }
  Overlay(const Overlay&) = delete;
  Overlay& operator=(const Overlay&) = delete;

 private:
  Database& database_;
};

}  // namespace buoyd::store
