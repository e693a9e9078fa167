#pragma once

#include "formats/common/time_sorter.h"
#include "formats/tables/table_rows.h"

namespace buoyd::tables {

/// Holds the rows of some tables until each is known to be sound, and then gives them as batches in time order.
/// It takes the same memory however long the tables are.
class TableMerger {
 public:
  /// Reads one more table. If that throws InputError, none of its rows will be given.
  void add(const OpenText& open, const std::string& source, const BulkOptions& options);

  /// Rows without a cycle come first, in pieces, each kind of report by itself. Then comes a batch for each cycle,
  /// oldest first. Throws InputError if the tables name different stations.
  void finish(const BatchReceiver& receive);

 private:
  struct File {
    std::string source{};
    TableSummary summary{};
    bool is_sound = false;
    bool logs_fast = false;  ///< It has powers less than a minute apart.
    std::size_t repeats = 0;
    std::size_t contradictions = 0;
    bool contradicts_a_cycle = false;
  };
  /// The powers of one minute.
  struct PowerSum {
    std::size_t file = 0;
    Time first{};
    double kw = 0;
    std::size_t count = 0;
  };
  class Pieces;

  void hold(const TableRow& row);
  void add_power(Time time, double kw);
  void hold_power();
  void refuse_different_stations() const;

  TimeSorter sorter_;
  std::string bytes_;
  std::vector<File> files_;
  PowerSum power_;
  Time last_power_time_ = no_time;
};

}  // namespace buoyd::tables
