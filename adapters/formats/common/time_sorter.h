#pragma once

#include <compare>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/time.h"

namespace buoyd {

/// Puts any number of rows in order, in a fixed amount of memory. What does not fit waits in a temporary file.
class TimeSorter {
 public:
  struct Key {
    std::int64_t series = 0;  ///< All rows of one series come before those of the next.
    Time time{};

    auto operator<=>(const Key&) const = default;
  };

  explicit TimeSorter(std::size_t memory_bytes = std::size_t{4} << 20U) : memory_bytes_(memory_bytes) {}

  /// `row` is any bytes, up to 1 kB. Throws Error if the temporary file cannot be written.
  void add(Key key, std::string_view row);
  /// Gives every row, once. Rows with equal keys come in the order in which they were added.
  void drain(const std::function<void(Key, std::string_view)>& take);

 private:
  struct Entry {
    Key key;
    std::uint32_t offset;
    std::uint32_t size;
  };
  /// A stretch of the file that is in order.
  struct Run {
    std::uint64_t begin;
    std::uint64_t end;
  };
  class RunReader;

  void sort_entries();
  void spill();
  void merge_runs(const std::function<void(Key, std::string_view)>& take);

  std::size_t memory_bytes_;
  std::vector<Entry> entries_;
  std::string rows_;
  std::shared_ptr<std::FILE> file_;
  std::vector<Run> runs_;
  Key last_spilled_;
};

}  // namespace buoyd
