#pragma once

#include <unordered_map>

#include "formats/tables/table_layout.h"
#include "formats/tables/table_rows.h"

/// Rows that share a time. They may be corrections, levels of one mooring, or series that must not be merged.
namespace buoyd::tables {

/// Makes one row of those that follow each other with one time and different depths, as ERDDAP gives them. Each
/// quantity comes from the level nearest to the surface that has it.
class LevelJoiner {
 public:
  /// Gives back the row before, if this one does not join it.
  [[nodiscard]] std::optional<TableRow> add(const TableRow& row, double depth_m);
  [[nodiscard]] std::optional<TableRow> finish();
  [[nodiscard]] bool has_joined() const { return has_joined_; }

 private:
  std::optional<TableRow> held_;
  double last_depth_m_ = 0;
  Values distances_m_;  ///< From the surface, of the level that gave each value.
  bool has_joined_ = false;
};

/// Counts the rows that give other values for a time than an earlier row did. A long table is judged by an even sample
/// of its times, so the memory is bounded.
class RepeatCount {
 public:
  void add(const TableRow& row, std::size_t header_line);

  /// Empty unless many rows do so. Then it is a warning, or, if a column that is not read or a second header may be
  /// what tells them apart, it throws InputError.
  [[nodiscard]] std::string judge(const TimeTable& table, const TableLayout& layout) const;

 private:
  struct Seen {
    Values values;
    std::size_t line = 0;
    std::size_t header_line = 0;
    std::size_t clashes = 0;
  };

  std::unordered_map<std::uint64_t, Seen> seen_;
  std::uint64_t sample_mask_ = 0;  ///< A time is in the sample if its hash has none of these bits.
  /// The last two rows that clashed.
  std::size_t earlier_line_ = 0;
  std::size_t later_line_ = 0;
  bool under_two_headers_ = false;
};

}  // namespace buoyd::tables
