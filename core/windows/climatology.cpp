#include "windows/climatology.h"

#include <algorithm>
#include <numeric>

#include "assessment/averages.h"

namespace buoyd {
namespace {

std::optional<Wait> wait_for(const std::vector<Slot>& slots, const std::vector<Spell>& spells, Duration duration) {
  Series waits;
  auto spell = spells.rbegin();
  std::optional<double> wait_h;
  for (auto slot = slots.rbegin(); slot != slots.rend(); ++slot) {
    if (slot->workable == Truth::unknown) continue;
    while (spell != spells.rend() && spell->start > slot->time) ++spell;
    if (spell != spells.rend() && slot->time + duration <= spell->end) {
      wait_h = 0;
    } else if (wait_h) {
      *wait_h += in_hours(slot->spacing);
    }
    if (wait_h) waits.push_back({slot->time, *wait_h, slot->spacing});
  }
  if (waits.empty()) return std::nullopt;
  WeightedMean spread;
  for (const Point& wait : waits) spread.add(wait.value, in_hours(wait.spacing));
  const auto quantiles = quantiles_of(waits, std::array{0.5, 0.9});
  return Wait{spread.mean(), quantiles[0], quantiles[1]};
}

}  // namespace

double WindowClimate::observed_years() const {
  return std::accumulate(observed_hours.begin(), observed_hours.end(), 0.0) / hours_per_year;
}

double WindowClimate::workable_share() const {
  return std::accumulate(workable_hours.begin(), workable_hours.end(), 0.0) / hours_per_year / observed_years();
}

WindowClimate window_climate(const std::vector<Slot>& slots, std::span<const Duration> durations) {
  WindowClimate climate;
  for (const Slot& slot : slots) {
    const std::size_t month = month_index(slot.time);
    if (slot.workable != Truth::unknown) climate.observed_hours[month] += in_hours(slot.spacing);
    if (slot.workable == Truth::yes) climate.workable_hours[month] += in_hours(slot.spacing);
  }
  const auto spells = observed_spells(slots, bridged_gap);
  for (const Duration duration : durations) {
    WindowCount count{duration, 0, {}, wait_for(slots, spells, duration)};
    for (const Spell& spell : spells) {
      for (Time start = spell.start; start + duration <= spell.end; start += duration) {
        ++count.windows;
        ++count.by_month[month_index(start)];
      }
    }
    climate.counts.push_back(count);
  }
  return climate;
}

}  // namespace buoyd
