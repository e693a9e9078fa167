#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/time.h"

namespace buoyd {

/// One usable value of one quantity.
struct Point {
  Time time;
  double value = 0;
  Duration spacing = 1h;  ///< The time that it stands for.
  bool suspect = false;
  bool estimated = false;
};

/// Oldest first, each time once.
using Series = std::vector<Point>;

/// How far apart two measurements may be and still describe one sea.
constexpr Duration pairing_tolerance = 30min;

/// For each of the rising times, the commonest gap among its 24 neighbours, at most 6 h. So a change of sampling
/// rate is followed and an outage is not.
[[nodiscard]] std::vector<Duration> usual_spacings(std::span<const Time> times);
void assign_spacings(Series& series);

/// The part of a time-ordered vector that lies in the period.
template <class Timed>
[[nodiscard]] std::span<const Timed> slice(const std::vector<Timed>& items, Period period) {
  const auto first = std::ranges::lower_bound(items, period.from, {}, &Timed::time);
  return {first, std::ranges::upper_bound(first, items.end(), period.to, {}, &Timed::time)};
}

/// The newest item at or before `time` and at most `max_age` old, or null.
template <class Timed>
[[nodiscard]] const Timed* newest_at(const std::vector<Timed>& items, Time time, Duration max_age) {
  const auto recent = slice(items, {time - max_age, time});
  return recent.empty() ? nullptr : &recent.back();
}

/// The item closest to `time` within the tolerance, the earlier in a tie, or null.
template <class Timed>
[[nodiscard]] const Timed* nearest_to(const std::vector<Timed>& items, Time time,
                                      Duration tolerance = pairing_tolerance) {
  const Timed* best = nullptr;
  auto item = std::ranges::lower_bound(items, time - tolerance, {}, &Timed::time);
  for (; item != items.end() && item->time <= time + tolerance; ++item) {
    if (best == nullptr || abs(item->time - time) < abs(best->time - time)) best = &*item;
  }
  return best;
}

/// Orders by time. Of items that share a time, the last one given stays.
template <class Timed>
void sort_by_time(std::vector<Timed>& items) {
  const auto not_rising = [](const Timed& a, const Timed& b) { return a.time >= b.time; };
  if (std::ranges::adjacent_find(items, not_rising) == items.end()) return;
  std::ranges::reverse(items);
  if (!std::ranges::is_sorted(items, {}, &Timed::time)) std::ranges::stable_sort(items, {}, &Timed::time);
  const auto repeats = std::ranges::unique(items, {}, &Timed::time);
  items.erase(repeats.begin(), repeats.end());
}

}  // namespace buoyd
