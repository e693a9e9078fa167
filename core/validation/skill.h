#pragma once

#include "validation/block_bootstrap.h"
#include "validation/pairs.h"

namespace buoyd {

/// Errors are model minus buoy. For a direction they are wrapped, means are of vectors, and there are no ratios.
struct Skill {
  std::size_t pairs = 0;
  std::optional<double> model_mean;
  std::optional<double> buoy_mean;
  std::optional<double> ratio;  ///< Of the means, not a mean of ratios.
  std::optional<double> bias;
  std::optional<double> rmse;
  std::optional<double> scatter_index;  ///< The deviation of the error over the buoy's mean.
  std::optional<double> correlation;
  std::optional<double> slope;              ///< Through the origin.
  std::optional<double> deviation_ratio{};  ///< The model's standard deviation over the buoy's.
};

[[nodiscard]] Skill skill_of(Quantity quantity, std::span<const Pair> pairs);

struct SkillIntervals {
  std::optional<ConfidenceInterval> ratio;
  std::optional<ConfidenceInterval> bias;
};

/// 95% intervals, from a bootstrap of blocks of 2 to 14 days. Pairs must be in time order.
[[nodiscard]] SkillIntervals uncertainty_of(Quantity quantity, std::span<const Pair> pairs, std::uint64_t seed = 1);

struct QuantilePair {
  double share;
  double model;
  double buoy;
};
[[nodiscard]] std::vector<QuantilePair> quantiles_of(std::span<const Pair> pairs, std::span<const double> shares);

/// The matches in which the buoy's Hm0 is above its 95th percentile.
[[nodiscard]] std::vector<MatchedRecord> highest_seas(std::span<const MatchedRecord> matches);

/// January to December, and then December-February to September-November.
[[nodiscard]] std::array<Skill, 12> skill_by_month(Quantity quantity, std::span<const Pair> pairs);
[[nodiscard]] std::array<Skill, 4> skill_by_season(Quantity quantity, std::span<const Pair> pairs);

/// The skill over (end - length, end], or nothing if the pairs cover under half of that.
[[nodiscard]] std::optional<Skill> rolling_skill(Quantity quantity, const std::vector<Pair>& pairs, Time end,
                                                 Duration length);

/// Whether the directions differ steadily by about half a turn, as "from" and "towards" do.
[[nodiscard]] bool directions_look_reversed(std::span<const Pair> directions);

}  // namespace buoyd
