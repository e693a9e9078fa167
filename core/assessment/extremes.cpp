#include "assessment/extremes.h"

#include <algorithm>
#include <cmath>

#include "base/geometry.h"
#include "base/minimise.h"

namespace buoyd {
namespace {

constexpr double least_coverage_of_block = 0.5;
constexpr double largest_shape = 1;
/// Nearer to zero than this, the shape's formulas lose their digits, and Gumbel's limit takes over.
constexpr double gumbel_shape = 1e-7;

double negative_log_likelihood(const Gev& gev, std::span<const double> maxima) {
  double sum = static_cast<double>(maxima.size()) * std::log(gev.scale);
  for (const double value : maxima) {
    const double reduced = (value - gev.location) / gev.scale;
    if (gev.shape * reduced <= -1) return HUGE_VAL;
    const double t = std::abs(gev.shape) < gumbel_shape ? reduced : std::log(1 + gev.shape * reduced) / gev.shape;
    sum += (1 + gev.shape) * t + std::exp(-t);
  }
  return sum;
}

/// How much worse the best distribution with a given return level is than the best of all.
class ProfileLikelihood {
 public:
  ProfileLikelihood(const Gev& best, std::span<const double> maxima, double blocks)
      : last_(best), maxima_(maxima), blocks_(blocks), least_(negative_log_likelihood(best, maxima)) {}

  /// The root of the deviance, which is close to linear in the level. Each search starts where the last ended.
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
        cost, {{start[0], -1e9, level, last_.scale * step}, {start[1], -largest_shape, largest_shape, step / 2}}, 3e-3);
    if (!found) return std::nullopt;
    last_ = with_level(found->at);
    return std::sqrt(2 * std::max(0.0, found->value - least_));
  }

 private:
  Gev last_;
  std::span<const double> maxima_;
  double blocks_;
  double least_;
};

/// Steps away from the estimate until the profile passes the 95% limit, then closes in by false position.
std::optional<double> interval_end(const Gev& best, std::span<const double> maxima, double blocks, double side) {
  const double limit = normal_quantile(0.975);
  const double estimate = best.level(blocks);
  const double reach = side > 0 ? 20 * (estimate - best.location) : estimate - best.location;
  ProfileLikelihood profile(best, maxima, blocks);
  struct Trial {
    double distance;
    double root;
  };
  Trial inside{0, 0};
  std::optional<Trial> outside;
  double distance = (estimate - best.location) / 50;
  for (int round = 0; round < 60 && distance < reach; ++round) {
    const auto root = profile(estimate + side * distance);
    if (!root) return std::nullopt;
    if (std::abs(*root - limit) < 2e-3) return estimate + side * distance;
    (*root < limit ? inside : outside.emplace()) = {distance, *root};
    if (!outside) {
      distance = std::min(2 * distance, (distance + 1.01 * reach) / 2);
      continue;
    }
    const double gap = outside->distance - inside.distance;
    if (gap < 1e-5 * reach) return estimate + side * distance;
    distance = inside.distance + gap * std::clamp((limit - inside.root) / (outside->root - inside.root), 0.05, 0.95);
  }
  return std::nullopt;
}

std::vector<CalendarBlock> counted_blocks(const Series& series, CalendarUnit step) {
  auto blocks = blocks_of(series, step);
  std::erase_if(blocks, [](const CalendarBlock& block) { return block.coverage() < least_coverage_of_block; });
  return blocks;
}

}  // namespace

double Gev::level(double blocks) const {
  const double reduced = -std::log(-std::log1p(-1 / blocks));
  return location + scale * (std::abs(shape) < gumbel_shape ? reduced : std::expm1(shape * reduced) / shape);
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
       {0, -largest_shape, largest_shape, 0.1}},
      1e-5);
  if (!found || std::abs(found->at[2]) > 0.99 * largest_shape || found->at[1] < 2 * least_scale) return std::nullopt;
  return Gev{found->at[0], found->at[1], found->at[2]};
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
    const double count = years * extremes.blocks_per_year();
    extremes.levels.push_back({years, extremes.fit->level(count),
                               interval_end(*extremes.fit, extremes.maxima, count, -1),
                               interval_end(*extremes.fit, extremes.maxima, count, 1)});
  }
  return extremes;
}

}  // namespace buoyd
