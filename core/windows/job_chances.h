#pragma once

#include "windows/job_forecast.h"

namespace buoyd {

/// Chances from laying each past cycle's path of errors over today's forecasts. Several quantities take their paths
/// from the same past cycle, which keeps wind and waves related. With n the days that the verified paths span, a share
/// of them inside the limits gives (n share + 1) / (n + 2), so that a calm fortnight never earns 100%.
class JobChances {
 public:
  JobChances(const Activity& activity, std::span<const CorrectedForecast> forecasts, const JobForecast& job, Time now);

  /// The chance that every step stays inside its true limits, up to and including its last instant.
  /// Nothing from under `least_paths` paths.
  [[nodiscard]] std::optional<double> of_start(Time start);
  /// The chance that every start in the run would succeed. A window is chosen because it looks good, so this is
  /// lowered by what such windows have been found to fall short.
  [[nodiscard]] std::optional<double> of_window(Period starts);

 private:
  using Marks = std::vector<std::uint8_t>;

  [[nodiscard]] std::optional<double> share_inside(Period starts);
  /// For the first forecast's paths. Empty if some quantity has none at that hour.
  [[nodiscard]] const Marks& marks_at(std::size_t step, Time hour);
  bool add_marks(const Comparison& limit, Time hour, Marks& marks) const;

  const Activity& activity_;
  std::span<const CorrectedForecast> forecasts_;
  StartRuns tide_starts_;
  Time first_hour_;
  Time end_;
  std::vector<std::vector<std::optional<Marks>>> marks_;  ///< By step and hour, as they are needed.
  /// For each forecast, which of its paths goes with each of the first's; empty if they are the same.
  std::vector<std::vector<std::ptrdiff_t>> partners_;
  std::vector<std::optional<std::optional<double>>> by_hour_;
  Marks combined_;
};

}  // namespace buoyd
