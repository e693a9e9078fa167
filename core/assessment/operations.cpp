#include "assessment/operations.h"

#include <algorithm>

namespace buoyd {

std::optional<UsualMean> usual_mean(std::span<const Point> observed, const Series& record) {
  const Averager own = averaged({observed.begin(), observed.end()});
  const Averager all = averaged(record);
  ByMonth<std::vector<double>> years;
  for (const auto& [start, values] : all.months()) {
    if (values.weight >= least_hours_in_month && !own.months().contains(start))
      years[month_index(start)].push_back(values.mean());
  }
  UsualMean usual;
  WeightedMean mean;
  for (const auto& [start, values] : own.months()) {
    const std::vector<double>& means = years[month_index(start)];
    if (means.empty()) return std::nullopt;
    usual.years = mean.weight > 0 ? std::min(usual.years, means.size()) : means.size();
    for (const double each : means) mean.add(each, values.weight / static_cast<double>(means.size()));
    if (own.months().size() > 1) continue;
    usual.lowest = std::ranges::min(means);
    usual.highest = std::ranges::max(means);
  }
  if (observed.empty()) return std::nullopt;
  usual.mean = mean.mean();
  return usual;
}

std::vector<DataGap> gaps_in(const Series& series, Period period, Duration shortest) {
  std::vector<DataGap> gaps;
  Time covered_to = period.from;
  const auto reach = [&](Time time) {
    if (time - covered_to >= shortest) gaps.push_back({covered_to, time});
  };
  for (const Point& point : slice(series, {earliest_time, period.to})) {
    reach(point.time);
    covered_to = std::max(covered_to, point.time + point.spacing);
  }
  reach(period.to + 1s);
  return gaps;
}

}  // namespace buoyd
