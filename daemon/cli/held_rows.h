#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "data/record.h"
#include "formats/common/time_sorter.h"

namespace buoyd {

/// What waits in front of a row's values.
struct HeldHead {
  std::uint32_t reading = 0;  ///< Of rows that share a time, that of the last reading is printed.
  QualityInputs quality_inputs{};
  bool from_partitions = false;
  QuantitySet estimated{};
};

/// Rows in a third of the memory that they take as sea states. Memory that passes between cores is slow.
class PackedRows {
 public:
  void add(Time time, const HeldHead& head, const Values& values);
  void add(Time time, std::string_view packed);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] Time time(std::size_t row) const { return rows_[row].time; }
  [[nodiscard]] std::string_view packed(std::size_t row) const;
  /// A copy of the rows from that time on. They must be in order.
  [[nodiscard]] PackedRows since(Time first) const;

 private:
  struct Row {
    Time time;
    std::size_t offset;
  };

  std::vector<Row> rows_;
  std::string bytes_;
};

/// Sets the row's values in `values`, and leaves the others alone.
HeldHead unpack_row(std::string_view packed, Values& values);

/// Holds the rows of all files until they are in order, in a fixed amount of memory.
class HeldRows {
 public:
  using Take = std::function<void(std::optional<Time> cycle, Time time, std::string_view packed)>;

  /// A table's forecasts follow the rows that have no cycle.
  void add(std::optional<Time> cycle, const PackedRows& rows);

  [[nodiscard]] bool empty() const { return empty_; }
  [[nodiscard]] bool any_cycle() const { return any_cycle_; }
  [[nodiscard]] bool any_from_partitions() const { return any_from_partitions_; }
  [[nodiscard]] QuantitySet estimated() const { return estimated_; }

  /// Calls `take` once for each cycle and time. With `add_up`, a reading's rows of one time make one.
  void drain(bool add_up, const Take& take);

 private:
  TimeSorter sorter_{std::size_t{24} << 20U};
  bool empty_ = true;
  bool any_cycle_ = false;
  bool any_from_partitions_ = false;
  QuantitySet estimated_;
};

}  // namespace buoyd
