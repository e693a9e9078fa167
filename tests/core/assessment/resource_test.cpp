#include <numeric>

#include "assessment/climate.h"
#include "assessment/coast.h"
#include "assessment/mean_spectrum.h"
#include "assessment/production.h"
#include "assessment/recoverable.h"
#include "assessment/rose.h"
#include "assessment/systems.h"
#include "assessment/tide.h"
#include "spectrum/direction.h"
#include "spectrum/dispersion.h"
#include "spectrum/parameters.h"
#include "spectrum/small_wec.h"
#include "support/series.h"
#include "windows/climatology.h"

namespace buoyd::test {
namespace {

using enum Quantity;

const Time first_time = at("2024-01-01");

Spectrum gamma_sea(double height_m, GammaShape shape, const Grid& grid = waverider_grid()) {
  const auto density = gamma_spectrum(*grid, height_m, shape);
  return {grid, {density.begin(), density.end()}, {}};
}

struct Train {
  double hs_m;
  GammaShape shape;
  float from_deg;
  float r1;
};

/// As a buoy sees several trains at once: each band has only the mean of their moments.
Spectrum mixed_sea(const std::vector<Train>& trains) {
  const Grid grid = waverider_grid();
  Spectrum sum{grid, std::vector<float>(grid->size()), std::vector<Moments>(grid->size(), {0, 0, 0, 0})};
  for (const Train& train : trains) {
    const auto density = gamma_sea(train.hs_m, train.shape).density;
    const Moments own = moments_from_polar(train.r1, train.from_deg, std::pow(train.r1, 3.0F), train.from_deg);
    for (std::size_t band = 0; band < grid->size(); ++band) {
      sum.density[band] += density[band];
      const float share = sum.density[band] > 0 ? density[band] / sum.density[band] : 0;
      for (const auto moment : {&Moments::a1, &Moments::b1, &Moments::a2, &Moments::b2})
        sum.moments[band].*moment += share * (own.*moment - sum.moments[band].*moment);
    }
  }
  return sum;
}

double power_of(const Spectrum& spectrum) {
  return ParameterCalculator()(spectrum, deep_water)[j_kw_m].value();
}

std::vector<WaveSystem> systems_in(const Spectrum& spectrum) {
  ParameterCalculator calculator;
  auto systems = wave_systems(spectrum, calculator.band_power(spectrum, deep_water));
  std::ranges::sort(systems, std::greater{}, &WaveSystem::tp_s);
  return systems;
}

}  // namespace

TEST_CASE("a long-term mean weighs each calendar month alike and drops thin ones") {
  Series series = series_from(at("2021-01-01"), 8760, [](Time time) { return month_index(time) == 0 ? 13 : 1; });
  for (const Point& point : series_from(at("2022-01-01"), 744, [](Time) { return 37; })) series.push_back(point);
  for (const Point& point : series_from(at("2022-02-01"), 399, [](Time) { return 900; })) series.push_back(point);
  const Climate climate = climate_of(series, false);
  CHECK(climate.months[0]->mean == Approx(25));
  CHECK(climate.all.mean == Approx((25 + 11) / 12.0));
  CHECK(climate.record_mean > 30);
  CHECK(climate.all.at(0.5) == 1);
  CHECK(climate.years.at(1).coverage == Approx((744 + 399) / 8760.0));
  CHECK(coverage_of(series).uneven == true);
  CHECK(coverage_of(series_from(first_time, 1500, [](Time) { return 1; })).missing_months.size() == 10);
}

TEST_CASE("a faster sampling rate does not tilt a mean or a quantile") {
  Series series = series_from(first_time, 60, [](Time) { return 1; });
  for (const Point& point : series_from(
           first_time + 60h, 80, [](Time) { return 6; }, 30min))
    series.push_back(point);
  CHECK(climate_of(series, false).all.mean == Approx(3));
  CHECK(climate_of(series, false).all.at(0.5) == 1);
}

TEST_CASE("directions either side of north average to north") {
  const Distribution all = climate_of(hourly({350, 20, 350, 20}), true).all;
  CHECK(all.mean == Approx(5));
  CHECK(all.deviation == Approx(15));
  CHECK(all.at(0.1) == Approx(350));
}

TEST_CASE("a year a fifth above the other is a tenth above the two") {
  const Series both =
      series_from(at("2021-01-01"), 2 * 8760, [](Time time) { return time < at("2022-01-01") ? 9 : 11; });
  const Typicality result = typicality_of({both.begin() + 8760, both.end()}, both);
  for (const MonthDifference& month : result.months) CHECK(month.percent() == Approx(10));
  REQUIRE(result.quantiles.size() == 500);
  CHECK(result.quantiles.front() == 11);
  CHECK(result.long_quantiles.front() == 9);
}

TEST_CASE("scatter cells include their lower edges and hold all of the year and the energy") {
  const Scatter scatter =
      scatter_of(seas_of(hourly({1.5, 1.99, 1.7, 2}), hourly({7, 7.9, 7.2, 8}), hourly({1, 2, 1, 6})));
  REQUIRE(scatter.cells.size() == 2);
  CHECK(scatter.commonest == SeaCell{3, 7});
  CHECK(scatter.cells.at({3, 7}).hours_per_year == Approx(0.75 * 8766));
  CHECK(scatter.most_energetic == SeaCell{4, 8});
  CHECK(scatter.cells.at({4, 8}).energy_share == Approx(0.6));
}

TEST_CASE("a mean spectrum keeps the variance of spectra on different grids") {
  MeanSpectrum sum;
  sum.add(gamma_sea(1, {9}), 1);
  sum.add(gamma_sea(3, {12}, ndbc_grid()), 3);
  CHECK(ParameterCalculator()(sum.mean(), deep_water)[hm0_m] == within(std::sqrt((1 + 3 * 9) / 4.0), 1e-6));
}

TEST_CASE("a Gamma spectrum is fitted by itself, and its surface has its variance") {
  const Spectrum spectrum = gamma_sea(2, {11, 6, 2.5});
  const GammaShape shape = fit_gamma(spectrum).value().shape;
  CHECK(shape.tp_s == within(11, 0.005));
  CHECK(shape.n == within(6, 0.01));
  CHECK(shape.gamma == within(2.5, 0.01));
  const auto elevation = elevation_series_m(spectrum, 0.5, 2400, 7);
  WeightedMean spread;
  for (const double value : elevation) spread.add(value);
  CHECK(4 * spread.deviation() == within(2, 0.01));
  CHECK(elevation == elevation_series_m(spectrum, 0.5, 2400, 7));
  CHECK(elevation != elevation_series_m(spectrum, 0.5, 2400, 8));
}

TEST_CASE("the first sector of a rose lies on both sides of north") {
  const auto rose = rose_of(resolved_power(hourly({2, 24, 12}), hourly({0.5, 0.5, 1})), hourly({353, 7, 7.5}), 24,
                            std::array{0.0, 10.0});
  CHECK(rose[0].amount_share == Approx(13 / 25.0));
  CHECK_THAT(rose[0].class_shares, Catch::Approx(std::vector{1 / 3.0, 1 / 3.0}));
  CHECK(rose[1].time_share == Approx(1 / 3.0));
}

TEST_CASE("two crossing swells and a wind sea come back as three, with all of the power") {
  const std::vector<Train> trains{
      {2, {14, 8, 3}, 300, 0.96F}, {1.6, {12, 8, 3}, 200, 0.96F}, {1.2, {5, 5, 3.3}, 10, 0.85F}};
  const Spectrum sea = mixed_sea(trains);
  const auto systems = systems_in(sea);
  REQUIRE(systems.size() == 3);
  double total = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(systems[i].tp_s == within(trains[i].shape.tp_s, 0.05));
    CHECK(angle_difference(systems[i].from_deg.value(), trains[i].from_deg) == near(0, 10));
    CHECK(systems[i].j_kw_m == within(power_of(gamma_sea(trains[i].hs_m, trains[i].shape)), 0.15));
    total += systems[i].j_kw_m;
  }
  CHECK(total == within(power_of(sea), 1e-6));
  CHECK(systems_in(mixed_sea({trains[2]})).size() == 1);
}

TEST_CASE("without directions a spectrum is divided along frequency") {
  Spectrum sea = mixed_sea({{2, {14, 8, 3}, 0, 0}, {1.5, {5, 5, 3.3}, 0, 0}});
  sea.moments.clear();
  const auto systems = systems_in(sea);
  REQUIRE(systems.size() == 2);
  CHECK(systems[1].tp_s == Approx(5));
  CHECK(!systems[1].from_deg);
}

TEST_CASE("a model's wind sea has a shorter energy period than its swell") {
  const auto systems = wave_systems(std::vector<Partition>{{2, 10, 0, 0, 0}, {2, 10, 0, 1, 1}}, deep_water);
  CHECK(systems[0].j_kw_m == within(0.4903 * 4 * 10, 1e-3));
  CHECK(systems[1].j_kw_m == Approx(0.858 * systems[0].j_kw_m));
}

TEST_CASE("the figures of a winter swell and a steady cross sea are those worked by hand") {
  SystemClimate climate;
  for (int month = 1; month <= 12; ++month) {
    climate.add(month_start(2024, month), 1,
                std::vector<WaveSystem>{{10, 5.2, 90}, {month == 1 ? 360.0 : 0, 15.2, 350}});
  }
  const SystemFigures all = climate.figures([](const SystemBin&) { return true; });
  CHECK(all.energy_mwh_m == Approx(8.766 * 40));
  CHECK(all.period_spread == Approx(10 * std::sqrt(0.25 * 0.75) / 13));
  CHECK(all.seasonal_variability == Approx(360 / 40.0));
  CHECK(all.directionality ==
        within(std::hypot(0.75 + 0.25 * std::cos(radians(80)), 0.25 * std::sin(radians(80))), 0.002));
  CHECK(climate.figures([](const SystemBin& bin) { return bin.period_s == 5; }).directionality == Approx(1));
  const auto dominant = climate.dominant();
  REQUIRE(dominant.size() == 2);
  CHECK(dominant[0].energy_mwh_m == Approx(8.766 * 30));
  CHECK(dominant[0].peak_month == 0);
}

TEST_CASE("an array takes nothing outside its range and no more than its packing density") {
  const RecoverableShare best = best_recovery(recoveries_of(hourly({0.6, 4, 40, 900}), 10));
  CHECK(best.share == Approx((0.6 + 4 + 10) / 944.6));
  CHECK(best.maximum_kw_m == 50);
  CHECK(best_recovery(recoveries_of(hourly({20}), 10)).maximum_kw_m == 25);
}

TEST_CASE("points in any order share out the length of their contour") {
  const auto segments = segments_along(std::vector<Position>{{41, -125}, {43, -125}, {40, -125}});
  const double degree_km = distance_km({40, -125}, {41, -125});
  CHECK(segments[1].point == 0);
  CHECK(segments[1].length_km == Approx(1.5 * degree_km));
  CHECK(segments[0].length_km + segments[2].length_km == Approx(1.5 * degree_km));
  CHECK(coast_energy_twh(10, 100) == Approx(8.766));
  CrossingPower oblique(segments[1].normal_deg);
  oblique.add_ray(330, 1);
  CHECK(oblique.share() == Approx(0.5));
  CrossingPower from_all_round(0);
  from_all_round.add_bands(std::vector<Moments>{{0, 0, 0, 0}}, std::vector{1.0}, 1);
  CHECK(from_all_round.share() == within(1 / pi, 0.005));
}

TEST_CASE("a power matrix gives the output of the cell that the sea lies in") {
  const PowerMatrix matrix{te_s, {1, 2}, {6, 8}, {10, 20, 30, 40}};
  const Production production = production_of(matrix, hourly({0.5, 1.5, 2.4, 2.5}), hourly({5, 6.9, 7, 8}));
  std::vector<double> output;
  for (const Point& point : production.output_kw) output.push_back(point.value);
  CHECK(output == std::vector<double>{10, 30, 40, 0});
  CHECK(production.outside_share == 0.25);
}

TEST_CASE("one regular wave meets each limit of a small device in turn") {
  // An amplitude of 0.5 m at 10 s.
  const Spectrum wave{stated_grid({0.1, 0.2}, {0.01, 0.01}), {12.5, 0}, {}};
  const double w = 0.2 * pi;
  const double weight = sea_density_kg_m3 * gravity_m_s2 / 1000;
  const double j = weight * gravity_m_s2 / (2 * w) * 0.125;
  AbsorptionCalculator absorbable;
  CHECK(absorbable(wave, deep_water, 1).baseline_kw == Approx(weight * pi / 4 * 0.5 * w * 0.25));
  CHECK(absorbable(wave, deep_water, 5).baseline_kw == Approx(weight * pi * 25 / 4 * 0.5 * w * 1));
  CHECK(absorbable(wave, deep_water, 5).expanded_kw == Approx(weight * pi * 25 / 4 * 0.5 * w * 0.5));
  CHECK(absorbable(wave, deep_water, 10).expanded_kw == Approx(j * 10));
  CHECK(absorbable(wave, deep_water, 40).expanded_kw == Approx(j * gravity_m_s2 / (w * w)));
}

TEST_CASE("windows bridge a gap of three hours but not of four, and waits are counted to the next") {
  const auto climate_with_gap = [](int gap_h) {
    std::vector<Slot> slots;
    for (int hour = 0; hour < 60; ++hour) {
      if (hour < 20 || hour >= 20 + gap_h)
        slots.push_back({first_time + hour * 1h, 1h, hour < 10 ? Truth::no : Truth::yes});
    }
    return window_climate(slots, std::array<Duration, 2>{24h, 72h});
  };
  CHECK(climate_with_gap(3).counts[0].windows == 2);
  CHECK(climate_with_gap(4).counts[0].windows == 1);
  const WindowClimate whole = climate_with_gap(0);
  CHECK(whole.workable_share() == Approx(50 / 60.0));
  // Ten moments wait from 10 h down to 1 h, and 27 not at all.
  CHECK(whole.counts[0].wait.value().mean_h == Approx(55 / 37.0));
  CHECK(!whole.counts[1].wait);
}

TEST_CASE("a tide's range is found, and it shoals shallow water by Green's law") {
  const Series level =
      series_from(first_time, 96, [](Time time) { return 2 + 1.5 * std::cos(pi * in_hours(time - first_time) / 6); });
  CHECK(tidal_range(level).mean_daily_range_m == Approx(3));
  CHECK(tidal_range(level).mean_m == Approx(2));
  CHECK(shoaling_factor(200, 4, -1) == within(std::pow(4 / 3.0, 0.25), 1e-3));
  CHECK(shoaling_factor(8, 600, -2) == Approx(1));
  CHECK(!shoaling_factor(8, 1, -2));
  CHECK(share_above(hourly({1, 1.5, 1.6, 0}), notable_current_m_s) == 0.25);
}

}  // namespace buoyd::test
