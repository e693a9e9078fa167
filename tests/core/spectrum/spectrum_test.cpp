#include <numeric>

#include "base/random.h"
#include "spectrum/direction.h"
#include "spectrum/dispersion.h"
#include "spectrum/parameters.h"
#include "spectrum/shapes.h"
#include "support/samples.h"

namespace buoyd::test {

using enum Quantity;

TEST_CASE("the wavenumber solves the dispersion relation at any depth") {
  Random random(2);
  for (int i = 0; i < 2000; ++i) {
    const double f = 0.01 + random.uniform();
    const double depth = std::pow(10, 9 * random.uniform() - 2);
    const double k = wavenumber_rad_m(f, depth);
    REQUIRE(gravity_m_s2 * k * std::tanh(k * depth) == within(std::pow(2 * pi * f, 2), 1e-12));
  }
}

TEST_CASE("group velocity has its deep and shallow limits") {
  CHECK(group_velocity_m_s(0.1, deep_water) == within(gravity_m_s2 / (4 * pi * 0.1), 1e-12));
  CHECK(group_velocity_m_s(0.001, 2) == within(std::sqrt(gravity_m_s2 * 2), 1e-5));
}

TEST_CASE("rounded centres find their true grid") {
  std::vector<double> printed;
  for (const double centre : ndbc_grid()->centre_hz) printed.push_back(std::round(centre * 1000 + 0.01) / 1000);
  CHECK(recognise_grid(printed) == ndbc_grid());
  CHECK(recognise_grid({0.035, 0.0375, 0.0401, 0.0429})->width_hz[0] == within(0.035 * (1.07 - 1 / 1.07) / 2, 0.01));
  CHECK_THAT(recognise_grid({0.1, 0.2, 0.5})->width_hz, Catch::Approx(std::vector{0.1, 0.2, 0.3}));
  CHECK_THROWS_AS(recognise_grid({0.2, 0.1}), InputError);
}

TEST_CASE("one band gives the parameters of a regular wave") {
  const Spectrum spectrum{stated_grid({0.05, 0.1, 0.2}, {0.01, 0.01, 0.01}), {0, 25, 0}, {}};
  const Values values = ParameterCalculator()(spectrum, deep_water);
  CHECK(values[hm0_m].value() == Approx(2));
  CHECK(values[te_s].value() == Approx(10));
  CHECK(values[tz_s].value() == Approx(10));
  CHECK(values[eps0].value() == near(0, 1e-7));
  CHECK(values[j_kw_m].value() == Approx(1025 * 9.80665 * 9.80665 * 4 * 10 / (64 * pi) / 1000));
}

TEST_CASE("the lowest frequency wins a tie for the peak") {
  CHECK(ParameterCalculator()({stated_grid({0.1, 0.2}, {0.1, 0.1}), {1, 1}, {}}, 50)[tp_s] == 10.0);
}

TEST_CASE("the Gamma shape has the energy periods of its formula") {
  const auto [n, te] = GENERATE(table<double, double>({{4, 8.11}, {5, 8.57}, {8, 9.18}}));
  const Grid grid = geometric_grid(0.02, 1.01, 600);
  const auto density = gamma_spectrum(*grid, 3, {10, n, 1});
  const Values values = ParameterCalculator()({grid, {density.begin(), density.end()}, {}}, deep_water);
  CHECK(values[te_s].value() == near(te, 0.01));
  CHECK(values[hm0_m].value() == Approx(3));
}

TEST_CASE("narrow waves from the west have a distribution that is never negative and power from 270") {
  const Moments moments = moments_from_polar(0.9F, 270, 0.8F, 270);
  const auto shares = directional_distribution(moments, 360);
  CHECK(*std::ranges::min_element(shares) >= 0);
  CHECK(std::accumulate(shares.begin(), shares.end(), 0.0) == Approx(1));
  CHECK(power_direction(std::vector{moments}, std::vector{1.0})->theta_j_deg == near(270, 0.01));
}

TEST_CASE("waves from all sides have a directionality of one over pi") {
  CHECK(power_direction(std::vector{moments_from_polar(0, 0, 0, 0)}, std::vector{1.0})->d_theta == Approx(1 / pi));
}

TEST_CASE("the Fourier series agrees with integrating the distribution directly") {
  Random random(3);
  std::vector<double> degrees(1440);
  for (std::size_t i = 0; i < degrees.size(); ++i) degrees[i] = static_cast<double>(i) / 4;
  for (int i = 0; i < 40; ++i) {
    const auto r1 = static_cast<float>(0.3 + 0.6 * random.uniform());
    const auto alpha = static_cast<float>(360 * random.uniform());
    const Moments moments = moments_from_polar(r1, alpha, r1 * r1 * 0.9F, alpha + 4);
    const auto direct = power_direction_of_rays(degrees, directional_distribution(moments, degrees.size()));
    const auto series = power_direction(std::vector{moments}, std::vector{1.0});
    REQUIRE(series->d_theta == near(direct->d_theta, 0.001));
    REQUIRE(angle_difference(series->theta_j_deg, direct->theta_j_deg) == near(0, 1));
  }
}

TEST_CASE("there is no direction when a tenth of the power lacks one") {
  const std::vector<Moments> moments{moments_from_polar(0.9F, 90, 0.7F, 90), {}};
  CHECK(power_direction(moments, std::vector{91.0, 9.0}));
  CHECK_FALSE(power_direction(moments, std::vector{89.0, 11.0}));
}

}  // namespace buoyd::test
