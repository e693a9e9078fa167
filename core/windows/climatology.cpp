#include "windows/climatology.h"

#include <algorithm>
#include <numeric>

#include "assessment/averages.h"

namespace buoyd {
namespace {

Series waits_for(const std::vector<Slot>& slots, const StartRuns& starts) {
  Series waits;
  std::optional<double> wait_h;
  for (auto slot = slots.rbegin(); slot != slots.rend(); ++slot) {
    if (slot->workable == Truth::unknown) continue;
    if (run_holding(starts, slot->time) != nullptr) {
      wait_h = 0;
    } else if (wait_h) {
      *wait_h += in_hours(slot->spacing);
    }
    if (wait_h) waits.push_back({slot->time, *wait_h, slot->spacing});
  }
  return waits;
}

std::optional<Wait> summary_of(const Series& waits) {
  if (waits.empty()) return std::nullopt;
  WeightedMean mean;
  for (const Point& wait : waits) mean.add(wait.value, in_hours(wait.spacing));
  const auto quantiles = quantiles_of(waits, std::array{0.5, 0.9});
  return Wait{mean.mean(), quantiles[0], quantiles[1]};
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
    WindowCount count{duration, 0, {}, summary_of(waits_for(slots, starts_within(spells, {0s, duration})))};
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

JobWaits job_waits(const Activity& activity, const std::vector<std::vector<Slot>>& slots_by_step) {
  const Series waits = waits_for(slots_by_step.front(), observed_starts(activity, slots_by_step, bridged_gap));
  std::array<Series, 12> by_month;
  for (const Point& wait : waits) by_month[month_index(wait.time)].push_back(wait);
  JobWaits result{summary_of(waits), {}};
  std::ranges::transform(by_month, result.by_month.begin(), summary_of);
  return result;
}

}  // namespace buoyd
