#include "assessment/climate.h"

#include <algorithm>
#include <cmath>

#include "base/geometry.h"

namespace buoyd {
namespace {

constexpr std::size_t compared_quantiles = 500;

template <class Change>
Series mapped(Series series, Change change) {
  for (Point& point : series) point.value = change(point.value);
  return series;
}

Distribution distribution_of(const Series& series, std::optional<double> mean) {
  WeightedMean spread;
  for (const Point& point : series) spread.add(point.value, in_hours(point.spacing));
  return {mean, spread.deviation(), quantiles_of(series, climate_shares)};
}

Distribution distribution_of_directions(const Series& series, std::optional<double> mean, double centre) {
  Distribution turned =
      distribution_of(mapped(series, [&](double degrees) { return angle_difference(degrees, centre); }), mean);
  for (double& value : turned.quantiles) value = wrap_degrees(value + centre);
  return turned;
}

std::vector<BlockMean> block_means(const Series& series, CalendarUnit step) {
  std::vector<BlockMean> means;
  for (const CalendarBlock& block : blocks_of(series, step))
    means.push_back({block.start, block.values.mean(), block.coverage()});
  return means;
}

std::vector<BlockMean> block_directions(const Series& north, const Series& east, CalendarUnit step) {
  auto means = block_means(north, step);
  const auto eastward = block_means(east, step);
  for (std::size_t i = 0; i < means.size(); ++i) means[i].mean = bearing_degrees(means[i].mean, eastward[i].mean);
  return means;
}

ByMonth<Series> by_month(const Series& series) {
  ByMonth<Series> months;
  for (const Point& point : series) months[month_index(point.time)].push_back(point);
  return months;
}

Climate climate_of_directions(const Series& series) {
  const Series north = mapped(series, [](double degrees) { return std::cos(radians(degrees)); });
  const Series east = mapped(series, [](double degrees) { return std::sin(radians(degrees)); });
  const Averager northward = averaged(north);
  const Averager eastward = averaged(east);
  const double centre = bearing_degrees(northward.long_term(), eastward.long_term());
  Climate climate{distribution_of_directions(series, centre, centre),
                  bearing_degrees(northward.overall().mean(), eastward.overall().mean()),
                  {},
                  block_directions(north, east, CalendarUnit::year),
                  block_directions(north, east, CalendarUnit::day)};
  const auto months = by_month(series);
  const auto norths = northward.monthly();
  const auto easts = eastward.monthly();
  for (std::size_t month = 0; month < 12; ++month) {
    if (months[month].empty()) continue;
    const auto mean = norths[month] ? std::optional{bearing_degrees(*norths[month], *easts[month])} : std::nullopt;
    climate.months[month] = distribution_of_directions(months[month], mean, mean.value_or(centre));
  }
  return climate;
}

}  // namespace

double Distribution::at(double share) const {
  return quantiles.at(static_cast<std::size_t>(std::ranges::find(climate_shares, share) - climate_shares.begin()));
}

Climate climate_of(const Series& series, bool is_direction) {
  if (is_direction) return climate_of_directions(series);
  const Averager averager = averaged(series);
  Climate climate{distribution_of(series, averager.long_term()),
                  averager.overall().mean(),
                  {},
                  block_means(series, CalendarUnit::year),
                  block_means(series, CalendarUnit::day)};
  const auto months = by_month(series);
  const auto means = averager.monthly();
  for (std::size_t month = 0; month < 12; ++month) {
    if (!months[month].empty()) climate.months[month] = distribution_of(months[month], means[month]);
  }
  return climate;
}

std::optional<double> MonthDifference::difference() const {
  return mean && long_mean ? std::optional{*mean - *long_mean} : std::nullopt;
}

std::optional<double> MonthDifference::percent() const {
  return difference() && *long_mean != 0 ? std::optional{100 * *difference() / *long_mean} : std::nullopt;
}

Typicality typicality_of(const Series& series, const Series& long_series) {
  Typicality result;
  const auto means = averaged(series).monthly();
  const auto long_means = averaged(long_series).monthly();
  WeightedMean shared;
  WeightedMean long_shared;
  for (std::size_t month = 0; month < 12; ++month) {
    result.months[month] = {means[month], long_means[month]};
    if (!result.months[month].difference()) continue;
    shared.add(*means[month]);
    long_shared.add(*long_means[month]);
  }
  if (shared.weight > 0) result.overall = {shared.mean(), long_shared.mean()};
  for (std::size_t i = 0; i < compared_quantiles; ++i)
    result.shares.push_back((static_cast<double>(i) + 0.5) / compared_quantiles);
  result.quantiles = quantiles_of(series, result.shares);
  result.long_quantiles = quantiles_of(long_series, result.shares);
  return result;
}

}  // namespace buoyd
