#include "assessment/clusters.h"
#include "assessment/contours.h"
#include "assessment/extremes.h"
#include "assessment/wind.h"
#include "base/geometry.h"
#include "base/random.h"
#include "support/series.h"

namespace buoyd::test {
namespace {

const Time start = at("1960-01-01");
constexpr std::array fifty_years{50.0};

double draw(const Gev& gev, Random& random) {
  return gev.location + gev.scale * (std::pow(-std::log(random.uniform()), -gev.shape) - 1) / gev.shape;
}

/// One point for each year, which stands for all of it.
Series yearly_maxima(const Gev& gev, int years, Random& random) {
  Series series;
  for (int year = 0; year < years; ++year)
    series.push_back({month_start(1960 + year, 1), draw(gev, random), Days{365}});
  return series;
}

/// Michael, Schucany and Haas's method.
double inverse_gaussian(double mean, double shape, Random& random) {
  const double y = mean * std::pow(random.normal(), 2);
  const double x = mean + mean / (2 * shape) * (y - std::sqrt(4 * shape * y + y * y));
  return random.uniform() <= mean / (mean + x) ? x : mean * mean / x;
}

}  // namespace

TEST_CASE("a known extreme value distribution is recovered") {
  const Gev truth{8, 1.2, GENERATE(-0.3, 0.001, 0.2)};
  Random random(1);
  std::vector<double> maxima(5000);
  for (double& value : maxima) value = draw(truth, random);
  const Gev fit = fit_gev(maxima).value();
  CHECK(fit.location == near(8, 0.05));
  CHECK(fit.scale == near(1.2, 0.05));
  CHECK(fit.shape == near(truth.shape, 0.03));
  CHECK(Gev{0, 1, 0}.level(100) == Approx(4.600149));
}

TEST_CASE("about 95 of 100 profile intervals hold the true level") {
  const Gev truth{8, 1.2, -0.1};
  Random random(2);
  int held = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const ReturnLevel level = extremes_of(yearly_maxima(truth, 60, random), fifty_years).levels.at(0);
    held += level.low.value() < truth.level(50) && truth.level(50) < level.high.value() ? 1 : 0;
  }
  CHECK(held >= 182);
  CHECK(held <= 197);
}

TEST_CASE("a thin year is not fitted but its storm is still reported") {
  Random random(3);
  Series series = yearly_maxima({8, 1, -0.1}, 30, random);
  series.push_back({at("1990-06-01"), 25});
  const Extremes extremes = extremes_of(series, fifty_years);
  CHECK(extremes.years == 30);
  CHECK(extremes.levels.at(0).value < 15);
  CHECK(extremes.largest.value == 25);
  CHECK(extremes.largest_left_out);
}

TEST_CASE("a short record falls back on daily maxima, and one without spread gives no level") {
  const Gev truth{3, 0.5, -0.1};
  Random random(4);
  const Extremes extremes = extremes_of(series_from(
                                            start, 2000, [&](Time) { return draw(truth, random); }, 24h),
                                        fifty_years);
  CHECK(extremes.daily);
  CHECK(extremes.levels.at(0).value == within(truth.level(50 * 365.25), 0.05));
  CHECK(extremes_of(series_from(start, 2000, [](Time) { return 2; }), fifty_years).levels.empty());
}

TEST_CASE("a contour reaches the quantiles of the distribution that the seas were drawn from") {
  Random random(5);
  std::vector<BulkSeaState> seas;
  for (int i = 0; i < 50000; ++i) {
    const double first = inverse_gaussian(10, 200, random);
    const double second = 1 + 0.3 * random.normal();
    seas.push_back({start + i * 1h, 1, 0.28 * first + 0.96 * second, 0.96 * first - 0.28 * second, 1});
  }
  const PrincipalModel model = fit_principal_model(seas).value();
  CHECK(model.along_hm0 == near(0.28, 0.003));
  CHECK(model.first_shape == within(200, 0.02));
  // From SciPy: at 1 h in 50 years the radius is 4.584, and the inverse Gaussian's quantile 26.08.
  const auto contour = contour_of(model, 50, 1h);
  CHECK(0.28 * contour[0].hm0_m + 0.96 * contour[0].te_s == within(26.08, 0.01));
  CHECK(0.96 * contour[90].hm0_m - 0.28 * contour[90].te_s == within(1 + 0.3 * 4.584, 0.02));
  CHECK(!fit_principal_model(std::vector<BulkSeaState>(2000, {start, 1, 2, 8, 1})));
}

TEST_CASE("a Weibull distribution is recovered with the calms set apart") {
  Random random(6);
  const Series speeds = series_from(start, 50000, [&](Time) {
    return random.uniform() < 0.1 ? 0 : 8 * std::pow(-std::log(random.uniform()), 1 / 2.2);
  });
  CHECK(fit_weibull(speeds).value().shape == within(2.2, 0.01));
  CHECK(fit_weibull(speeds).value().scale_m_s == within(8, 0.01));
  CHECK(wind_climate(speeds).calm_share == near(0.1, 0.005));
  CHECK(!fit_weibull(hourly({5, 5, 0})));
}

TEST_CASE("the wind's formulas give their textbook values") {
  CHECK(air_density_kg_m3(1013.25, 15) == within(1.225, 1e-4));
  CHECK(turbulence_m_s(0.16, 15) == Approx(2.696));
  CHECK(extreme_wind(50, 100, 100).steady_1_m_s == Approx(56));
  CHECK(extreme_wind(50, 200, 100).turbulent_50_m_s == within(53.96, 1e-4));
  CHECK(wind_climate(series_from(start, 48, [](Time time) { return to_calendar(time).hour; })).by_hour[17] == 17);
}

TEST_CASE("planted clusters are found, one of them astride north") {
  struct Planted {
    double share, height, period, direction;
  };
  const std::array<Planted, 4> planted{{{0.4, 1, 6, 0}, {0.3, 4, 7, 270}, {0.2, 1.5, 14, 180}, {0.1, 5, 15, 90}}};
  Random random(7);
  std::array<Series, 3> series;
  for (int i = 0; i < 6000; ++i) {
    const Planted& from = planted[i % 10 < 4 ? 0 : i % 10 < 7 ? 1 : i % 10 < 9 ? 2 : 3];
    series[0].push_back({start + i * 1h, from.height + 0.2 * random.normal()});
    series[1].push_back({start + i * 1h, from.period + 0.5 * random.normal()});
    series[2].push_back({start + i * 1h, wrap_degrees(from.direction + 10 * random.normal())});
  }
  const std::array<ClusterVariable, 3> features{{{&series[0]}, {&series[1]}, {&series[2], true}}};
  const auto clusters = cluster(features, std::nullopt, GENERATE(1U, 2U)).value().clusters;
  REQUIRE(clusters.size() == 4);
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(clusters[i].share == near(planted[i].share, 0.001));
    CHECK(clusters[i].centre[0] == near(planted[i].height, 0.03));
    CHECK(angle_difference(clusters[i].centre[2], planted[i].direction) == near(0, 1.5));
  }
  CHECK(cluster(features, 12, 1).value().clusters.size() == 12);
}

}  // namespace buoyd::test
