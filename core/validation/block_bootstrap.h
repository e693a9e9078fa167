#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "base/statistics.h"
#include "base/time.h"

/// Intervals for statistics of errors that are correlated in time. The bootstrap draws whole blocks of days, which are
/// nearly independent of each other. `Sums` holds what a statistic needs of one block: a `count`, and `+`.
namespace buoyd {

struct ConfidenceInterval {
  double low;
  double high;
};

/// A block is an eighth of the record, within these limits.
struct BlockLengths {
  Duration shortest;
  Duration longest;
};

/// Adds up `sums_of(item)` in blocks of equal length, and leaves out the empty ones. Items must be in time order.
template <class Timed, class SumsOf>
[[nodiscard]] auto sums_by_block(std::span<const Timed> items, BlockLengths lengths, SumsOf sums_of) {
  std::vector<decltype(sums_of(items.front()))> blocks;
  if (items.empty()) return blocks;
  const Duration span = items.back().time - items.front().time + 1s;
  const auto count =
      std::max<std::int64_t>(1, span / std::clamp<Duration>(span / 8, lengths.shortest, lengths.longest));
  blocks.resize(static_cast<std::size_t>(count));
  for (const Timed& item : items) {
    auto& block = blocks[static_cast<std::size_t>((item.time - items.front().time) * count / span)];
    block = block + sums_of(item);
  }
  std::erase_if(blocks, [](const auto& block) { return block.count == 0; });
  return blocks;
}

/// The 95% interval of `statistic(sums)`: the bootstrap's standard error, widened by Student's t for the number of
/// blocks. None from under three blocks, or if the statistic is not always finite.
template <class Sums, class Statistic>
[[nodiscard]] std::optional<ConfidenceInterval> bootstrap_interval(const std::vector<Sums>& blocks, Statistic statistic,
                                                                   std::uint64_t seed) {
  constexpr int draws = 1000;
  if (blocks.size() < 3) return std::nullopt;
  const double centre = statistic(std::accumulate(blocks.begin(), blocks.end(), Sums{}));
  Random random(seed);
  WeightedMean departures;
  for (int draw = 0; draw < draws; ++draw) {
    Sums drawn;
    for (std::size_t i = 0; i < blocks.size(); ++i) drawn = drawn + blocks[random.below(blocks.size())];
    departures.add(statistic(drawn) - centre);
  }
  if (!std::isfinite(departures.sum)) return std::nullopt;
  const auto count = static_cast<double>(blocks.size());
  const double half_width = student_95(count - 1) * std::sqrt(count / (count - 1)) * departures.deviation();
  return ConfidenceInterval{centre - half_width, centre + half_width};
}

}  // namespace buoyd
