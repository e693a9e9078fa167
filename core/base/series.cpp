#include "base/series.h"

namespace buoyd {
namespace {

constexpr std::size_t gaps_each_side = 12;
constexpr Duration longest_spacing = 6h;
constexpr Duration spacing_when_alone = 1h;

class GapCounts {
 public:
  void change(Duration gap, int by) {
    if (gap > longest_spacing || gap <= 0s) return;
    const auto found = std::ranges::find(counts_, gap, &Entry::first);
    if (found == counts_.end()) {
      counts_.emplace_back(gap, by);
    } else if ((found->second += by) == 0) {
      counts_.erase(found);
    }
  }

  [[nodiscard]] Duration commonest() const {
    Entry best{spacing_when_alone, 0};
    for (const auto& entry : counts_) {
      if (entry.second > best.second || (entry.second == best.second && entry.first < best.first)) best = entry;
    }
    // One long gap is an outage, not a habit.
    return best.second == 1 ? std::min(best.first, spacing_when_alone) : best.first;
  }

 private:
  using Entry = std::pair<Duration, int>;
  std::vector<Entry> counts_;
};

}  // namespace

std::vector<Duration> usual_spacings(std::span<const Time> times) {
  // Rounded, because some loggers stamp a second or two off the beat.
  const auto gap_after = [&](std::size_t i) {
    const Duration gap = times[i + 1] - times[i];
    return gap < 1min ? gap : Duration{(gap + 30s) / 1min * 1min};
  };
  std::vector<Duration> spacings(times.size());
  GapCounts counts;
  std::size_t entered = 0;
  for (std::size_t i = 0; i < times.size(); ++i) {
    for (; entered < i + gaps_each_side && entered + 1 < times.size(); ++entered) counts.change(gap_after(entered), 1);
    if (i > gaps_each_side) counts.change(gap_after(i - gaps_each_side - 1), -1);
    spacings[i] = counts.commonest();
  }
  return spacings;
}

void assign_spacings(Series& series) {
  std::vector<Time> times(series.size());
  std::ranges::transform(series, times.begin(), &Point::time);
  const auto spacings = usual_spacings(times);
  for (std::size_t i = 0; i < series.size(); ++i) series[i].spacing = spacings[i];
}

}  // namespace buoyd
