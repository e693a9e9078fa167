#include "quality/value_history.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace buoyd {

namespace {

/// A queue that is also cut from the back. It keeps what leaves the front, which is far cheaper than a std::deque.
template <class Item>
class SlidingQueue {
 public:
  explicit SlidingQueue(std::size_t most) : items_(most) {}

  [[nodiscard]] bool empty() const { return first_ == end_; }
  [[nodiscard]] const Item& front() const { return items_[first_]; }
  [[nodiscard]] const Item& back() const { return items_[end_ - 1]; }
  void push_back(const Item& item) { items_[end_++] = item; }
  void pop_front() { ++first_; }
  void pop_back() { --end_; }

 private:
  std::vector<Item> items_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

}  // namespace

void find_repeats(ValueHistory& track) {
  std::array<const CheckedValue*, UINT8_MAX + 1> last_of_kind{};
  for (CheckedValue& point : track) {
    const CheckedValue*& last = last_of_kind[static_cast<std::size_t>(point.kind)];
    if (last != nullptr && last->value == point.value && point.time - last->time <= longest_gap_in_flat_values) {
      point.unchanged_for = last->unchanged_for + (point.time - last->time);
      point.repeats = last->repeats + 1;
      point.first_equal = last->repeats > 0 ? last->first_equal : static_cast<std::size_t>(last - track.data());
    }
    last = &point;
  }
}

void find_jumps(ValueHistory& track, double max_change_per_h) {
  if (max_change_per_h == 0 || track.empty()) return;
  const auto [lowest, highest] = std::ranges::minmax_element(track, {}, &CheckedValue::value);
  if (highest->value - lowest->value <= max_change_per_h) return;
  // The lowest and highest of the last hour stand at the fronts, so that a value each second is no slower to check.
  SlidingQueue<const CheckedValue*> lows(track.size());
  SlidingQueue<const CheckedValue*> highs(track.size());
  for (CheckedValue& point : track) {
    const auto compare_with = [&](const CheckedValue& earlier) {
      const double allowed = max_change_per_h * std::max(1.0, in_hours(point.time - earlier.time));
      point.jumped |= std::abs(point.value - earlier.value) > allowed;
      point.may_be_spike |= point.value - earlier.value > allowed;
    };
    if (!lows.empty() && point.time - lows.back()->time <= 3h) compare_with(*lows.back());
    for (auto* extremes : {&lows, &highs}) {
      while (!extremes->empty() && point.time - extremes->front()->time > 1h) extremes->pop_front();
      if (!extremes->empty()) compare_with(*extremes->front());
    }
    while (!lows.empty() && lows.back()->value >= point.value) lows.pop_back();
    while (!highs.empty() && highs.back()->value <= point.value) highs.pop_back();
    lows.push_back(&point);
    highs.push_back(&point);
  }
}

void find_falls(ValueHistory& track, const ValueLimits& limits,
                const std::function<bool(const CheckedValue&)>& is_contradicted) {
  const FallLimits& fall = limits.fall;
  if (fall.max_fall_share >= 1 || track.empty()) return;
  const auto [lowest, highest] = std::ranges::minmax_element(track, {}, &CheckedValue::value);
  if (lowest->value >= 0 && lowest->value >= (1 - fall.max_fall_share) * highest->value - fall.fall_margin) return;
  struct Peak {
    const CheckedValue* point;
    Duration counted;
  };
  // Earlier values that no later one has reached since, with their decay; so the front is the highest.
  SlidingQueue<Peak> peaks(track.size());
  Duration counted{};
  const auto decayed = [&](const Peak& peak) {
    return peak.point->value * std::exp2(-in_hours(counted - peak.counted) / in_hours(fall.fall_half_time));
  };
  for (std::size_t i = 0; i < track.size(); ++i) {
    CheckedValue& point = track[i];
    if (i > 0 && !is_contradicted(point)) counted += point.time - track[i - 1].time;
    while (!peaks.empty() && point.time - peaks.front().point->time > fall_memory) peaks.pop_front();
    point.fell = !peaks.empty() && point.value < (1 - fall.max_fall_share) * decayed(peaks.front()) - fall.fall_margin;
    point.fell |= point.repeats > 0 && point.unchanged_for <= limits.flat_suspect && track[point.first_equal].fell;
    if (point.may_be_spike) continue;
    while (!peaks.empty() && decayed(peaks.back()) <= point.value) peaks.pop_back();
    peaks.push_back({&point, counted});
  }
}

}  // namespace buoyd
