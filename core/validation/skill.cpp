#include "validation/skill.h"

#include <algorithm>
#include <complex>
#include <numeric>

#include "base/geometry.h"
#include "base/statistics.h"
#include "data/rolling.h"

namespace buoyd {
namespace {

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
  return sums_by_block(pairs, {Days{2}, Days{14}}, [&](const Pair& pair) {
    return BlockSums{1, pair.buoy,
                     direction ? centre + angle_difference(pair.model - centre, pair.buoy) : pair.model - pair.buoy};
  });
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
  // There is a correlation only where both sides vary.
  if (skill.correlation)
    skill.deviation_ratio =
        WeightedMean{sums.n, sums.y, sums.yy}.deviation() / WeightedMean{sums.n, sums.x, sums.xx}.deviation();
  return skill;
}

SkillIntervals uncertainty_of(Quantity quantity, std::span<const Pair> pairs, std::uint64_t seed) {
  if (pairs.empty()) return {};
  const auto blocks = blocks_of(quantity, pairs);
  const auto ratio = [](const BlockSums& sums) { return 1 + sums.error / sums.buoy; };
  const auto bias = [](const BlockSums& sums) { return sums.error / sums.count; };
  return {info(quantity).is_direction() ? std::nullopt : bootstrap_interval(blocks, ratio, seed),
          bootstrap_interval(blocks, bias, seed)};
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
