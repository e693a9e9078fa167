#pragma once

#include "windows/buoy_check.h"
#include "windows/job_chances.h"
#include "windows/window.h"

namespace buoyd {

/// While the buoy's newest record is outside a limit, nothing starts sooner than this.
constexpr Duration blocked_for = 1h;

/// The starts that the forecast, the buoy and the chances leave, at one moment.
class StartOptions {
 public:
  /// `needs_chance`: the site has had chances, so a start without one is not announced.
  StartOptions(const Activity& activity, const JobForecast& job, JobChances& chances, const BuoyCheck& buoy,
               bool needs_chance, Time now);

  /// The first start that the buoy allows.
  [[nodiscard]] Time earliest() const { return earliest_; }
  /// From then on, inside the limits with alpha.
  [[nodiscard]] StartRuns workable() const;
  /// Those of them, up to `last`, that are likely enough to announce.
  [[nodiscard]] StartRuns announceable(Time last) const;
  /// What an announced window needs to stay as it is: half of alpha's allowance, and a chance within 10 points of
  /// `min_chance`. So a forecast that merely jitters says nothing new.
  [[nodiscard]] StartRuns tolerable(Period within, bool needs_chance) const;
  /// Among the starts that are still ahead and have one.
  [[nodiscard]] std::optional<double> lowest_chance(Period starts) const;
  [[nodiscard]] WindowChances chances_of(Period starts) const;
  [[nodiscard]] const JobForecast& job() const { return job_; }

 private:
  [[nodiscard]] StartRuns likely(const StartRuns& runs, double least, bool needs_chance) const;

  const Activity& activity_;
  const JobForecast& job_;
  JobChances& chances_;
  bool contradicted_;
  bool needs_chance_;
  Time now_;
  Time earliest_;
};

/// The start after this one in a run: the next whole hour, or the run's end. After that, a later time.
[[nodiscard]] inline Time next_start(Time start, Period run) {
  return start == run.to ? start + 1s : std::min(floor_hour(start) + 1h, run.to);
}

}  // namespace buoyd
