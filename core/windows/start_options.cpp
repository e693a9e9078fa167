#include "windows/start_options.h"

namespace buoyd {

namespace {

constexpr double tolerated_fall = 0.1;

}  // namespace

StartOptions::StartOptions(const Activity& activity, const JobForecast& job, JobChances& chances, const BuoyCheck& buoy,
                           bool needs_chance, Time now)
    : activity_(activity),
      job_(job),
      chances_(chances),
      contradicted_(buoy.contradiction),
      needs_chance_(needs_chance),
      now_(now),
      earliest_(buoy.block ? floor_hour(now + blocked_for) + 1h : now) {}

StartRuns StartOptions::workable() const {
  return contradicted_ ? StartRuns{} : intersect(job_.workable_starts(Allowance::full), {{earliest_, latest_time}});
}

StartRuns StartOptions::likely(const StartRuns& runs, double least, bool needs_chance) const {
  StartRuns kept;
  for (const Period& run : runs) {
    bool running = false;
    for (Time start = run.from; start <= run.to; start = next_start(start, run)) {
      const auto chance = chances_.of_start(start);
      const bool is_likely = chance ? *chance >= least : !needs_chance;
      if (is_likely && !running) kept.push_back({start, start});
      if (is_likely) kept.back().to = start;
      running = is_likely;
    }
  }
  return kept;
}

StartRuns StartOptions::announceable(Time last) const {
  return likely(intersect(workable(), {{now_, last}}), activity_.min_chance, needs_chance_);
}

StartRuns StartOptions::tolerable(Period within, bool needs_chance) const {
  return likely(intersect(job_.workable_starts(Allowance::half), {within}), activity_.min_chance - tolerated_fall,
                needs_chance);
}

std::optional<double> StartOptions::lowest_chance(Period starts) const {
  std::optional<double> lowest;
  for (Time start = std::max(starts.from, now_); start <= starts.to; start = next_start(start, starts)) {
    if (const auto chance = chances_.of_start(start)) lowest = std::min(lowest.value_or(1), *chance);
  }
  return lowest;
}

WindowChances StartOptions::chances_of(Period starts) const {
  WindowChances chances;
  starts.from = std::max(starts.from, now_);
  for (Time start = starts.from; start <= starts.to; start = next_start(start, starts)) {
    const auto chance = chances_.of_start(start);
    if (!chance) return {{}, {}, chances.best, chances.best_start};
    chances.job = std::min(chances.job.value_or(1), *chance);
    if (chance <= chances.best) continue;
    chances.best = chance;
    chances.best_start = start;
  }
  if (const auto whole = chances.job ? chances_.of_window(starts) : std::nullopt)
    chances.whole = std::min(*whole, *chances.job);
  return chances;
}

}  // namespace buoyd
