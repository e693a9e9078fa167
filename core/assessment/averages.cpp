#include "assessment/averages.h"

#include <algorithm>
#include <cmath>

namespace buoyd {
namespace {

CalendarBlock block_at(Time time, CalendarUnit step) {
  if (step == CalendarUnit::day) return {day_start(time), 24, {}, 0};
  const CalendarTime date = to_calendar(time);
  const int first_month = step == CalendarUnit::year ? 1 : date.month;
  const Time start = month_start(date.year, first_month);
  return {start, in_hours(month_start(date.year, first_month + (step == CalendarUnit::year ? 12 : 1)) - start), {}, 0};
}

}  // namespace

void Averager::add(Time time, double value, double hours) {
  // Values nearly always come in order, and no month is shorter than this.
  const bool in_newest =
      !months_.empty() && time >= months_.rbegin()->first && time < months_.rbegin()->first + Days{28};
  (in_newest ? months_.rbegin()->second : months_[block_at(time, CalendarUnit::month).start]).add(value, hours);
  largest_ = overall_.weight > 0 ? std::max(largest_, value) : value;
  overall_.add(value, hours);
}

ByMonth<std::optional<double>> Averager::monthly() const {
  ByMonth<WeightedMean> years;
  for (const auto& [start, values] : months_) {
    if (values.weight >= least_hours_in_month) years[month_index(start)].add(values.mean());
  }
  ByMonth<std::optional<double>> means;
  for (std::size_t month = 0; month < 12; ++month) {
    if (years[month].weight > 0) means[month] = years[month].mean();
  }
  return means;
}

double Averager::long_term() const {
  WeightedMean months;
  for (const auto& mean : monthly()) {
    if (mean) months.add(*mean);
  }
  return months.weight > 0 ? months.mean() : overall_.mean();
}

Averager averaged(const Series& series) {
  Averager averager;
  for (const Point& point : series) averager.add(point.time, point.value, in_hours(point.spacing));
  return averager;
}

std::vector<CalendarBlock> blocks_of(const Series& series, CalendarUnit step) {
  std::vector<CalendarBlock> blocks;
  for (const Point& point : series) {
    if (blocks.empty() || in_hours(point.time - blocks.back().start) >= blocks.back().length_hours) {
      blocks.push_back(block_at(point.time, step));
      blocks.back().largest = point.value;
    }
    blocks.back().values.add(point.value, in_hours(point.spacing));
    blocks.back().largest = std::max(blocks.back().largest, point.value);
  }
  return blocks;
}

std::vector<double> quantiles_of(const Series& series, std::span<const double> shares) {
  if (series.empty()) return {};
  struct WeightedValue {
    double value;
    double hours;
  };
  std::vector<WeightedValue> sorted;
  sorted.reserve(series.size());
  double total = 0;
  for (const Point& point : series) {
    sorted.push_back({point.value, in_hours(point.spacing)});
    total += sorted.back().hours;
  }
  std::ranges::sort(sorted, {}, &WeightedValue::value);
  std::vector<double> found;
  std::size_t at = 0;
  double below = 0;
  for (const double share : shares) {
    while (at + 1 < sorted.size() && below + sorted[at].hours < share * total) below += sorted[at++].hours;
    found.push_back(sorted[at].value);
  }
  return found;
}

Coverage coverage_of(const Series& series) {
  const Averager averager = averaged(series);
  Coverage coverage;
  coverage.period = {series.front().time, series.back().time};
  coverage.records = series.size();
  coverage.hours = averager.overall().weight;
  coverage.share =
      std::min(1.0, coverage.hours / in_hours(series.back().time + series.back().spacing - series.front().time));
  const auto means = averager.monthly();
  for (std::size_t month = 0; month < 12; ++month) {
    if (!means[month]) coverage.missing_months.push_back(static_cast<int>(month) + 1);
  }
  ByMonth<double> hours{};
  for (const auto& [start, values] : averager.months()) hours[month_index(start)] += values.weight;
  coverage.uneven = std::ranges::min(hours) < std::ranges::max(hours) / 2;
  return coverage;
}

int bin_of(double value, double width) {
  // The margin keeps 1 / 0.1 Hz, which may come out a hair under 10 s, in the bin of 10 s.
  return static_cast<int>(std::floor(std::clamp(value / width + 1e-6, -1e6, 1e6)));
}

}  // namespace buoyd
