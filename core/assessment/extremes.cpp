#include "assessment/extremes.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/geometry.h"
#include "base/minimise.h"

namespace buoyd {
namespace {

constexpr double least_coverage_of_block = 0.5;

double negative_log_likelihood(const Gev& gev, std::span<const double> maxima) {
  double sum = static_cast<double>(maxima.size()) * std::log(gev.scale);
  for (const double value : maxima) {
    const double t = exponential_tail((value - gev.location) / gev.scale, gev.shape);
    if (std::isinf(t)) return HUGE_VAL;
    sum += (1 + gev.shape) * t + std::exp(-t);
  }
  return sum;
}

/// A LikelihoodProfile.
class GevProfile {
 public:
  GevProfile(const Gev& best, std::span<const double> maxima, double blocks)
      : last_(best), maxima_(maxima), blocks_(blocks), least_(negative_log_likelihood(best, maxima)) {}

  /// Each search starts where the last ended.
  std::optional<double> operator()(double level) {
    const auto with_level = [&](std::span<const double> at) {
      Gev gev{at[0], 1, at[1]};
      gev.scale = (level - gev.location) / Gev{0, 1, gev.shape}.level(blocks_);
      return gev;
    };
    const auto cost = [&](std::span<const double> at) {
      const Gev gev = with_level(at);
      return gev.scale > 0 ? negative_log_likelihood(gev, maxima_) : HUGE_VAL;
    };
    // A shape of zero has no ends, so it admits every sample.
    std::array start{std::min(last_.location, level - last_.scale / 10), last_.shape};
    for (int tries = 0; tries < 60 && !std::isfinite(cost(start)); ++tries) start[1] *= 0.8;
    const double step = 1 / std::sqrt(static_cast<double>(maxima_.size()));
    const auto found = minimise(
        cost,
        {{start[0], -1e9, level, last_.scale * step}, {start[1], -largest_tail_shape, largest_tail_shape, step / 2}},
        3e-3);
    if (!found) return std::nullopt;
    last_ = with_level(found->at);
    return found->value - least_;
  }

 private:
  Gev last_;
  std::span<const double> maxima_;
  double blocks_;
  double least_;
};

std::vector<CalendarBlock> counted_blocks(const Series& series, CalendarUnit step) {
  auto blocks = blocks_of(series, step);
  std::erase_if(blocks, [](const CalendarBlock& block) { return block.coverage() < least_coverage_of_block; });
  return blocks;
}

}  // namespace

double Gev::level(double blocks) const {
  return location + scale * shaped_tail(-std::log(-std::log1p(-1 / blocks)), shape);
}

std::optional<Gev> fit_gev(std::span<const double> maxima) {
  WeightedMean spread;
  for (const double value : maxima) spread.add(value);
  if (maxima.size() < 3 || std::ranges::min(maxima) == std::ranges::max(maxima)) return std::nullopt;
  // The search starts from Gumbel's distribution with the same mean and deviation.
  const double scale = spread.deviation() * std::sqrt(6.0) / pi;
  const double least_scale = scale / 1000;
  const auto found = minimise(
      [&](std::span<const double> at) {
        return negative_log_likelihood({at[0], at[1], at[2]}, maxima);
      },
      {{spread.mean() - std::numbers::egamma * scale, -1e9, 1e9, scale / 4},
       {scale, least_scale, 1e9, scale / 4},
       {0, -largest_tail_shape, largest_tail_shape, 0.1}},
      1e-5);
  if (!found || std::abs(found->at[2]) > 0.99 * largest_tail_shape || found->at[1] < 2 * least_scale)
    return std::nullopt;
  return Gev{found->at[0], found->at[1], found->at[2]};
}

ReturnLevel return_level(const Gev& fit, std::span<const double> maxima, double years, double blocks_per_year) {
  const double blocks = years * blocks_per_year;
  const double value = fit.level(blocks);
  const double span = std::max(value - fit.location, 2 * fit.scale);
  const GevProfile profile(fit, maxima, blocks);
  const double limit = normal_quantile(0.975);
  return {years, value, interval_end(profile, limit, value, span / 50, -span),
          interval_end(profile, limit, value, span / 50, 20 * span)};
}

double Extremes::longest_years() const {
  return longest_period_ratio * static_cast<double>(std::max(years, least_extreme_years));
}

Extremes extremes_of(const Series& series, std::span<const double> return_years) {
  Extremes extremes;
  auto blocks = counted_blocks(series, CalendarUnit::year);
  extremes.years = blocks.size();
  extremes.daily = blocks.size() < least_extreme_years;
  if (extremes.daily) blocks = counted_blocks(series, CalendarUnit::day);
  for (const CalendarBlock& block : blocks) extremes.maxima.push_back(block.largest);
  std::ranges::sort(extremes.maxima);
  extremes.largest = *std::ranges::max_element(series, {}, &Point::value);
  extremes.largest_left_out = blocks.empty() || extremes.maxima.back() < extremes.largest.value;
  if (extremes.daily && blocks.size() < least_extreme_days) return extremes;
  extremes.fit = fit_gev(extremes.maxima);
  if (!extremes.fit) return extremes;
  for (const double years : return_years) {
    if (years >= extremes.shortest_years() && years <= extremes.longest_years())
      extremes.levels.push_back(return_level(*extremes.fit, extremes.maxima, years, extremes.blocks_per_year()));
  }
  return extremes;
}

}  // namespace buoyd
