#include <array>
#include <cmath>

#include "assessment/extremes.h"
#include "assessment/storm_peaks.h"
#include "base/random.h"
#include "support/series.h"

namespace buoyd::test {
namespace {

constexpr std::array tail_shapes{-0.3, -0.1, 0.15};

/// A Poisson number of storms, with a point for each. A last, calm point stands for all of the observed time.
Series simulated_storms(const ParetoStorms& truth, double years, Random& random) {
  Series series;
  Time time = at("1960-01-01");
  double waited = -std::log(random.uniform());
  while (waited < years * truth.per_year) {
    const double excess = truth.scale * (std::pow(random.uniform(), -truth.shape) - 1) / truth.shape;
    series.push_back({time += Days{3}, truth.threshold + excess, 0s});
    waited -= std::log(random.uniform());
  }
  series.push_back({time + Days{3}, 0, Duration{std::lround(years * hours_per_year * 3600)}});
  return series;
}

/// How often the intervals that were given hold the true level.
class IntervalScore {
 public:
  void add_storms(double shape, double observed_years, double return_years, int trials) {
    const ParetoStorms truth{5, 5, 1.2, shape};
    for (int trial = 0; trial < trials; ++trial) {
      const StormPeaks peaks =
          peaks_over(simulated_storms(truth, observed_years, random_), 5, std::array{return_years});
      if (!peaks.levels.empty()) add(peaks.levels[0], 5 + 1.2 * (std::pow(5 * return_years, shape) - 1) / shape);
    }
  }

  void add_maxima(double shape, std::size_t years, double return_years, int trials) {
    const auto quantile = [&](double share) { return 8 + 1.2 * (std::pow(-std::log(share), -shape) - 1) / shape; };
    std::vector<double> maxima(years);
    for (int trial = 0; trial < trials; ++trial) {
      for (double& value : maxima) value = quantile(random_.uniform());
      if (const auto fit = fit_gev(maxima))
        add(return_level(*fit, maxima, return_years, 1), quantile(1 - 1 / return_years));
    }
  }

  [[nodiscard]] double percent() const { return 100 * held_.mean(); }

 private:
  void add(const ReturnLevel& level, double truth) {
    held_.add(level.low.value_or(-HUGE_VAL) < truth && truth < level.high.value_or(HUGE_VAL) ? 1 : 0);
  }

  Random random_{11};
  WeightedMean held_;
};

}  // namespace

TEST_CASE("a known distribution of storms is recovered") {
  const ParetoStorms truth{5, 40, 1.2, GENERATE(-0.3, 0.001, 0.2)};
  Random random(1);
  const ParetoStorms fit = peaks_over(simulated_storms(truth, 100, random), 5, {}).fit.value();
  CHECK(fit.per_year == within(40, 0.04));
  CHECK(fit.scale == within(1.2, 0.06));
  CHECK(fit.shape == near(truth.shape, 0.04));
  CHECK(ParetoStorms{5, 10, 2, 0}.level(10) == Approx(5 + 2 * std::log(100)));
}

TEST_CASE("the intervals from storm peaks hold the true level 91 to 98 times in 100") {
  const double return_years = GENERATE(1, 50);
  IntervalScore score;
  for (const double shape : tail_shapes) {
    score.add_storms(shape, 6, return_years, 70);
    score.add_storms(shape, 20, return_years, 30);
  }
  CHECK(score.percent() == near(94.5, 3.5));
}

TEST_CASE("the intervals from annual maxima hold the true level 91 to 98 times in 100") {
  const double return_years = GENERATE(2, 50);
  IntervalScore score;
  for (const double shape : tail_shapes) {
    score.add_maxima(shape, 18, return_years, 70);
    score.add_maxima(shape, 40, return_years, 30);
  }
  CHECK(score.percent() == near(94.5, 3.5));
}

// Hidden, because it takes about a minute.
TEST_CASE("the intervals hold the true level for each shape and length of record and period", "[.coverage]") {
  const double shape = GENERATE(from_range(tail_shapes));
  const auto [storm_years, maxima] = GENERATE(table<double, std::size_t>({{5, 18}, {10, 30}, {30, 60}}));
  const auto [storm_period, maxima_period] = GENERATE(table<double, double>({{1, 2}, {10, 10}, {50, 50}}));
  IntervalScore peaks;
  peaks.add_storms(shape, storm_years, storm_period, 1000);
  IntervalScore annual;
  annual.add_maxima(shape, maxima, maxima_period, 1000);
  CAPTURE(shape, storm_years, maxima, storm_period, maxima_period);
  CHECK(peaks.percent() == near(94.5, 3.5));
  CHECK(annual.percent() == near(94.5, 3.5));
}

TEST_CASE("19 storms give no level, and 20 do") {
  Series series;
  for (int i = 0; i < 20; ++i) series.push_back({month_start(2000, 3 * i), 5 - std::log((i + 0.5) / 20), Days{90}});
  CHECK(peaks_over(series, 5, std::array{10.0}).levels.size() == 1);
  series.pop_back();
  CHECK_FALSE(peaks_over(series, 5, std::array{10.0}).fit);
}

TEST_CASE("storms are counted by the observed year, which also limits the return period") {
  Series series;
  for (int i = 0; i < 40; ++i)
    series.push_back({month_start(1960 + i, 1), 5 - std::log((i + 0.5) / 40), Duration{8766h} / 10});
  const StormPeaks peaks = peaks_over(series, 5, std::array{0.05, 1.0, 40.0, 41.0});
  CHECK(peaks.observed_years == 4);
  CHECK(peaks.per_year() == 10);
  REQUIRE(peaks.levels.size() == 2);
  CHECK(peaks.levels[0].years == 1);
  CHECK(peaks.levels[1].years == 40);
}

TEST_CASE("annual maxima give levels from 2 years to ten times their number") {
  Series series;
  for (int i = 0; i < 20; ++i)
    series.push_back({month_start(1960 + i, 1), 8 - std::log(-std::log((i + 0.5) / 20)), Days{365}});
  const auto levels = extremes_of(series, std::array{1.0, 2.0, 200.0, 201.0}).levels;
  REQUIRE(levels.size() == 2);
  CHECK(levels[0].value == near(8.37, 0.05));
  CHECK(levels[1].years == 200);
}

TEST_CASE("peaks that are all alike give no level") {
  const Series same = series_from(
      at("2000-01-01"), 50, [](Time) { return 6; }, Days{30});
  const StormPeaks peaks = peaks_over(same, 5, std::array{10.0});
  CHECK(peaks.storms.size() == 50);
  CHECK_FALSE(peaks.fit);
}

TEST_CASE("the level of a Pareto tail hardly changes with the threshold") {
  Series series;
  for (int i = 0; i < 300; ++i) series.push_back({month_start(1980, i), 5 - std::log((i + 0.5) / 300), Days{30}});
  const auto fits = peaks_by_threshold(series, 5.5, 10);
  REQUIRE(fits.size() > 10);
  CHECK(fits.front().threshold == 5.5);
  CHECK(std::ranges::is_sorted(fits, {}, &StormPeaks::threshold));
  CHECK(fits.back().storms.size() < 30);
  for (const StormPeaks& peaks : fits) CHECK(peaks.levels.at(0).value == within(5 + std::log(10 * 365.25 / 30), 0.01));
}

}  // namespace buoyd::test
