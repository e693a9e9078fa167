#include "validation/model_difference.h"

#include <cmath>
#include <numeric>
#include <span>

#include "base/geometry.h"

namespace buoyd {
namespace {

/// Longer than for one model's bias, since people choose a model on this interval.
constexpr BlockLengths difference_blocks{Days{4}, Days{30}};

struct TwoErrors {
  Time time;
  double first;
  double second;
};

struct TwoErrorSums {
  double count = 0, first = 0, second = 0, first_squares = 0, second_squares = 0;

  TwoErrorSums operator+(const TwoErrorSums& other) const {
    return {count + other.count, first + other.first, second + other.second, first_squares + other.first_squares,
            second_squares + other.second_squares};
  }
  [[nodiscard]] FigureDifference bias() const { return {first / count, second / count}; }
  [[nodiscard]] FigureDifference rmse() const {
    return {std::sqrt(first_squares / count), std::sqrt(second_squares / count)};
  }
};

std::vector<TwoErrors> errors_on_shared_times(Quantity quantity, std::vector<Pair> first, std::vector<Pair> second) {
  const auto error_of = [is_direction = info(quantity).is_direction()](const Pair& pair) {
    return is_direction ? angle_difference(pair.model, pair.buoy) : pair.model - pair.buoy;
  };
  sort_by_time(first);
  sort_by_time(second);
  std::vector<TwoErrors> errors;
  auto other = second.begin();
  for (const Pair& pair : first) {
    while (other != second.end() && other->time < pair.time) ++other;
    if (other != second.end() && other->time == pair.time)
      errors.push_back({pair.time, error_of(pair), error_of(*other)});
  }
  return errors;
}

}  // namespace

std::optional<ModelDifference> difference_between(Quantity quantity, std::vector<Pair> first, std::vector<Pair> second,
                                                  std::uint64_t seed) {
  const auto errors = errors_on_shared_times(quantity, std::move(first), std::move(second));
  if (errors.empty()) return std::nullopt;
  const auto blocks = sums_by_block(std::span(errors), difference_blocks, [](const TwoErrors& at) {
    return TwoErrorSums{1, at.first, at.second, at.first * at.first, at.second * at.second};
  });
  const auto with_interval = [&](FigureDifference (TwoErrorSums::*figure_of)() const) {
    const auto difference = [&](const TwoErrorSums& sums) {
      const FigureDifference drawn = (sums.*figure_of)();
      return drawn.first - drawn.second;
    };
    FigureDifference figure = (std::accumulate(blocks.begin(), blocks.end(), TwoErrorSums{}).*figure_of)();
    figure.interval = bootstrap_interval(blocks, difference, seed);
    return figure;
  };
  return ModelDifference{errors.size(),
                         {errors.front().time, errors.back().time},
                         with_interval(&TwoErrorSums::bias),
                         with_interval(&TwoErrorSums::rmse)};
}

}  // namespace buoyd
