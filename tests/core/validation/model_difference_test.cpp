#include "validation/model_difference.h"

#include <cmath>

#include "support/basics.h"

namespace buoyd::test {
namespace {

/// Six-hourly values of deviation 1, whose correlation falls to 1/e in a day.
std::vector<double> lasting_noise(Random& random, int days) {
  const double kept = std::exp(-0.25);
  std::vector<double> values{random.normal()};
  while (std::ssize(values) < 4 * days)
    values.push_back(kept * values.back() + std::sqrt(1 - kept * kept) * random.normal());
  return values;
}

std::vector<Pair> pairs_with_errors(Time first, const std::vector<double>& errors) {
  std::vector<Pair> pairs;
  for (const double error : errors) pairs.push_back({first + 6h * pairs.size(), 3 + error, 3});
  return pairs;
}

}  // namespace

TEST_CASE("the interval of two models' difference covers the truth although their errors last for days") {
  constexpr int trials = 400;
  const int days = GENERATE(60, 365);
  const Time start = at("2024-01-01");
  const double true_rmse_difference = std::hypot(0.1, 0.2, 0.25) - std::hypot(0.2, 0.15);
  Random random(17);
  int bias_covered = 0;
  int rmse_covered = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const auto shared = lasting_noise(random, days);
    auto first = lasting_noise(random, days);
    auto second = lasting_noise(random, days);
    for (std::size_t i = 0; i < shared.size(); ++i) {
      first[i] = 0.1 + 0.2 * shared[i] + 0.25 * first[i];
      second[i] = 0.2 * shared[i] + 0.15 * second[i];
    }
    const ModelDifference found =
        difference_between(Quantity::hm0_m, pairs_with_errors(start, first), pairs_with_errors(start, second)).value();
    const auto covers = [](const FigureDifference& figure, double truth) {
      return figure.interval.value().low < truth && truth < figure.interval.value().high;
    };
    bias_covered += covers(found.bias, 0.1) ? 1 : 0;
    rmse_covered += covers(found.rmse, true_rmse_difference) ? 1 : 0;
  }
  CAPTURE(days);
  CHECK(100.0 * bias_covered / trials == near(94.5, 3.5));
  CHECK(100.0 * rmse_covered / trials == near(94.5, 3.5));
}

TEST_CASE("two models are compared only on the times that both have, by their newest cycles") {
  const Time start = at("2024-01-01");
  auto first = pairs_with_errors(start, {9, 9, 7, 1});
  first.insert(first.begin() + 3, {start + 12h, 4, 3});
  const auto second = pairs_with_errors(start + 12h, {-0.5, -0.5, 9});
  const ModelDifference found = difference_between(Quantity::hm0_m, first, second).value();
  CHECK(found.times == 2);
  CHECK(found.period.from == start + 12h);
  CHECK(found.bias.first == 1);
  CHECK(found.bias.second == -0.5);
  CHECK(found.rmse.second == 0.5);
  CHECK_FALSE(found.rmse.interval);
  CHECK_FALSE(difference_between(Quantity::hm0_m, first, pairs_with_errors(start + 1h, {0, 0})));
}

TEST_CASE("two models' errors of direction wrap at north") {
  const Time time = at("2024-01-01");
  const auto found = difference_between(Quantity::theta_j_deg, {{time, 5, 355}}, {{time, 350, 355}}).value();
  CHECK(found.bias.first == near(10, 1e-9));
  CHECK(found.bias.second == near(-5, 1e-9));
}

}  // namespace buoyd::test
