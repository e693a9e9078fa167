#include "validation/pair_density.h"

#include <algorithm>
#include <cmath>

#include "support/basics.h"
#include "validation/skill.h"

namespace buoyd::test {
namespace {

/// Highest first, by the buoy.
std::vector<Pair> skewed_pairs(std::size_t count) {
  Random random(3);
  std::vector<Pair> pairs(count);
  for (Pair& pair : pairs) {
    pair.buoy = 2 * std::exp(0.4 * random.normal());
    pair.model = pair.buoy * std::exp(0.15 * random.normal());
  }
  std::ranges::sort(pairs, std::greater(), &Pair::buoy);
  return pairs;
}

}  // namespace

TEST_CASE("a scatter plot holds every pair, and each of the highest as a point") {
  const std::size_t count = GENERATE(0U, 1U, 400U, 401U, 15802U);
  const auto pairs = skewed_pairs(count);
  const PairDensity density = density_of(pairs);
  std::size_t held = density.points.size();
  for (const DensityCell& cell : density.cells) held += cell.pairs;
  CHECK(held == count);
  CHECK(density.points.size() < 1000);
  for (std::size_t i = 0; i < std::min<std::size_t>(count, 158); ++i)
    REQUIRE(density.points.at(i).buoy == pairs[i].buoy);
}

TEST_CASE("pairs that are all the same fill one cell") {
  const PairDensity density = density_of(std::vector<Pair>(5000, {no_time, 2, 2}));
  REQUIRE(density.cells.size() == 1);
  CHECK(density.cells[0].pairs == 5000);
  CHECK(density.cells[0].buoy == near(2, 0.01));
}

TEST_CASE("a quantile plot has a point for each of the highest values, and few in all") {
  const std::size_t count = GENERATE(1U, 2U, 164U, 15802U);
  const auto pairs = skewed_pairs(count);
  const auto points = quantiles_of(pairs, quantile_plot_shares(count));
  CHECK(points.size() < 260);
  CHECK(points.front().buoy == pairs.back().buoy);
  for (std::size_t i = 0; i < std::min<std::size_t>(count, 40); ++i)
    REQUIRE(points.at(points.size() - 1 - i).buoy == within(pairs[i].buoy, 1e-9));
}

TEST_CASE("a Taylor diagram's distance from the buoy is the error without its bias") {
  const auto pairs = skewed_pairs(500);
  const Skill skill = skill_of(Quantity::hm0_m, pairs);
  WeightedMean buoy;
  for (const Pair& pair : pairs) buoy.add(pair.buoy);
  const double ratio = skill.deviation_ratio.value();
  const double distance = std::sqrt(1 + ratio * ratio - 2 * ratio * skill.correlation.value());
  CHECK(distance * buoy.deviation() == within(std::sqrt(*skill.rmse * *skill.rmse - *skill.bias * *skill.bias), 1e-9));
}

}  // namespace buoyd::test
