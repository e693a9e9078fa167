#include "validation/skill.h"

#include <algorithm>
#include <complex>
#include <numeric>

#include "base/geometry.h"
#include "base/random.h"
#include "base/statistics.h"
#include "data/rolling.h"

namespace buoyd {
namespace {

constexpr int bootstrap_draws = 1000;

double bearing_of(std::complex<double> vector) {
  return bearing_degrees(vector.real(), vector.imag());
}

Skill direction_skill(std::span<const Pair> pairs) {
  std::complex<double> model;
  std::complex<double> buoy;
  std::complex<double> turn;
  double squares = 0;
  for (const Pair& pair : pairs) {
    const auto a = std::polar(1.0, radians(pair.model));
    const auto b = std::polar(1.0, radians(pair.buoy));
    model += a;
    buoy += b;
    turn += a * std::conj(b);
    squares += std::pow(angle_difference(pair.model, pair.buoy), 2);
  }
  Skill skill;
  skill.pairs = pairs.size();
  skill.model_mean = bearing_of(model);
  skill.buoy_mean = bearing_of(buoy);
  skill.bias = angle_difference(bearing_of(turn), 0);
  skill.rmse = std::sqrt(squares / static_cast<double>(pairs.size()));
  return skill;
}

struct BlockSums {
  double count = 0, buoy = 0, error = 0;

  BlockSums operator+(const BlockSums& other) const {
    return {count + other.count, buoy + other.buoy, error + other.error};
  }
};

/// Direction errors are taken about their mean, so that they do not wrap.
std::vector<BlockSums> blocks_of(Quantity quantity, std::span<const Pair> pairs) {
  const bool direction = info(quantity).is_direction();
  const double centre = direction ? *direction_skill(pairs).bias : 0;
  const Duration span = pairs.back().time - pairs.front().time + 1s;
  const auto count = std::max<std::int64_t>(1, span / std::clamp<Duration>(span / 8, Days{2}, Days{14}));
  std::vector<BlockSums> blocks(static_cast<std::size_t>(count));
  for (const Pair& pair : pairs) {
    BlockSums& block = blocks[static_cast<std::size_t>((pair.time - pairs.front().time) * count / span)];
    block = block +
            BlockSums{1, pair.buoy,
                      direction ? centre + angle_difference(pair.model - centre, pair.buoy) : pair.model - pair.buoy};
  }
  std::erase_if(blocks, [](const BlockSums& block) { return block.count == 0; });
  return blocks;
}

template <std::size_t Count, class GroupOf>
std::array<Skill, Count> skill_by(Quantity quantity, std::span<const Pair> pairs, GroupOf group_of) {
  std::array<std::vector<Pair>, Count> groups;
  for (const Pair& pair : pairs) groups[group_of(month_index(pair.time))].push_back(pair);
  std::array<Skill, Count> skills;
  for (std::size_t i = 0; i < Count; ++i) skills[i] = skill_of(quantity, groups[i]);
  return skills;
}

}  // namespace

Skill skill_of(Quantity quantity, std::span<const Pair> pairs) {
  if (pairs.empty()) return {};
  if (info(quantity).is_direction()) return direction_skill(pairs);
  Regression sums;
  WeightedMean errors;
  for (const Pair& pair : pairs) {
    sums.add(pair.buoy, pair.model);
    errors.add(pair.model - pair.buoy);
  }
  Skill skill{pairs.size(), sums.y / sums.n,    sums.x / sums.n,
              {},           errors.mean(),      std::sqrt(errors.squares / sums.n),
              {},           sums.correlation(), {}};
  if (sums.x > 0) {
    skill.ratio = sums.y / sums.x;
    skill.scatter_index = errors.deviation() / *skill.buoy_mean;
    skill.slope = sums.xy / sums.xx;
  }
  return skill;
}

SkillIntervals uncertainty_of(Quantity quantity, std::span<const Pair> pairs, std::uint64_t seed) {
  const auto blocks = pairs.empty() ? std::vector<BlockSums>{} : blocks_of(quantity, pairs);
  if (blocks.size() < 3) return {};
  Random random(seed);
  WeightedMean ratios;
  WeightedMean biases;
  for (int draw = 0; draw < bootstrap_draws; ++draw) {
    BlockSums drawn;
    for (std::size_t i = 0; i < blocks.size(); ++i) drawn = drawn + blocks[random.below(blocks.size())];
    ratios.add(drawn.error / drawn.buoy);
    biases.add(drawn.error / drawn.count);
  }
  const auto count = static_cast<double>(blocks.size());
  const double widening = student_95(count - 1) * std::sqrt(count / (count - 1));
  const auto around = [&](double centre, const WeightedMean& draws) {
    return ConfidenceInterval{centre - widening * draws.deviation(), centre + widening * draws.deviation()};
  };
  const BlockSums all = std::accumulate(blocks.begin(), blocks.end(), BlockSums{});
  const bool has_ratio = !info(quantity).is_direction() && std::isfinite(ratios.sum);
  return {has_ratio ? std::optional{around(1 + all.error / all.buoy, ratios)} : std::nullopt,
          around(all.error / all.count, biases)};
}

std::vector<QuantilePair> quantiles_of(std::span<const Pair> pairs, std::span<const double> shares) {
  if (pairs.empty()) return {};
  const auto sorted = [&](double Pair::*side) {
    std::vector<double> values(pairs.size());
    std::ranges::transform(pairs, values.begin(), side);
    std::ranges::sort(values);
    return values;
  };
  const auto model = sorted(&Pair::model);
  const auto buoy = sorted(&Pair::buoy);
  std::vector<QuantilePair> result;
  for (const double share : shares) result.push_back({share, quantile(model, share), quantile(buoy, share)});
  return result;
}

std::vector<MatchedRecord> highest_seas(std::span<const MatchedRecord> matches) {
  const auto threshold = quantiles_of(pairs_of(matches, Quantity::hm0_m), std::array{0.95});
  std::vector<MatchedRecord> highest;
  for (const MatchedRecord& match : matches) {
    if (!threshold.empty() && match.buoy[Quantity::hm0_m] > threshold.front().buoy) highest.push_back(match);
  }
  return highest;
}

std::array<Skill, 12> skill_by_month(Quantity quantity, std::span<const Pair> pairs) {
  return skill_by<12>(quantity, pairs, [](std::size_t month) { return month; });
}

std::array<Skill, 4> skill_by_season(Quantity quantity, std::span<const Pair> pairs) {
  return skill_by<4>(quantity, pairs, [](std::size_t month) { return (month + 1) % 12 / 3; });
}

std::optional<Skill> rolling_skill(Quantity quantity, const std::vector<Pair>& pairs, Time end, Duration length) {
  const auto window = slice(pairs, window_ending(end, length));
  std::vector<Time> times;
  for (const Pair& pair : window) {
    if (times.empty() || times.back() != pair.time) times.push_back(pair.time);
  }
  const auto spacings = usual_spacings(times);
  if (in_hours(std::accumulate(spacings.begin(), spacings.end(), 0s)) < least_coverage * in_hours(length))
    return std::nullopt;
  return skill_of(quantity, window);
}

bool directions_look_reversed(std::span<const Pair> directions) {
  const auto opposed = std::ranges::count_if(
      directions, [](const Pair& pair) { return std::abs(angle_difference(pair.model, pair.buoy)) > 135; });
  return directions.size() >= 12 && static_cast<double>(opposed) > 0.6 * static_cast<double>(directions.size());
}

}  // namespace buoyd
