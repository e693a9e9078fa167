#include "base/random.h"
#include "demo/simulated_model.h"
#include "spectrum/partitions.h"
#include "support/samples.h"
#include "validation/band_power.h"
#include "validation/calibration.h"
#include "validation/classes.h"
#include "validation/skill.h"

namespace buoyd::test {
namespace {

using enum Quantity;
const Time start = at("2024-01-01");

}  // namespace

TEST_CASE("skill follows its definitions and the ratio is of the means") {
  const Skill skill = skill_of(hm0_m, std::vector<Pair>{{start, 2, 1}, {start, 2, 3}, {start, 5, 4}});
  CHECK(*skill.ratio == Approx(9.0 / 8));
  CHECK(*skill.bias == Approx(1.0 / 3));
  CHECK(*skill.rmse == Approx(1));
  CHECK(*skill.scatter_index == Approx(std::sqrt(8.0 / 9) / (8.0 / 3)));
  CHECK(*skill.slope == Approx(28.0 / 26));
  CHECK(*skill.correlation == Approx(12 / std::sqrt(14.0 * 18)));
}

TEST_CASE("directions of 359 and 1 differ by 2 and a steady half turn is noticed") {
  CHECK(*skill_of(theta_j_deg, std::vector<Pair>{{start, 1, 359}}).bias == Approx(2));
  CHECK(directions_look_reversed(std::vector(24, Pair{start, 95, 270})));
  CHECK_FALSE(directions_look_reversed(std::vector(24, Pair{start, 5, 350})));
}

TEST_CASE("an injected bias of 15% lies inside its interval in about 95% of seeded runs") {
  int covered = 0;
  const int runs = 300;
  for (std::uint64_t seed = 1; seed <= runs; ++seed) {
    const replay::SimulatedSea sea(seed, "a");
    const replay::SimulatedModel model(sea, "A", {0.15, 0.09, 0.25});
    std::vector<Pair> pairs;
    for (Time time = start; time < start + Days{60}; time += 3h) {
      pairs.push_back({time, model.forecast(time - time.time_since_epoch() % 6h, time).hm0_m(), sea.at(time).hm0_m()});
    }
    const ConfidenceInterval interval = uncertainty_of(hm0_m, pairs).ratio.value();
    covered += interval.low <= 1.15 && 1.15 <= interval.high ? 1 : 0;
  }
  std::cout << "intervals that cover the truth: " << 100.0 * covered / runs << "%\n";
  CHECK(100.0 * covered / runs == near(95, 3));
}

TEST_CASE("a model within the limits earns its class and thin coverage earns none") {
  std::vector<MatchedRecord> matches;
  for (int i = 0; i < 200; ++i) {
    MatchedRecord match{start + i * 1h, {}, {}};
    for (const Quantity quantity : iec_parameters) {
      match.buoy.set(quantity, 2 + i % 4);
      match.model.set(quantity, (2 + i % 4) * (1.03 + 0.01 * std::sin(i)));
    }
    matches.push_back(match);
  }
  const auto limits = default_class_limits();
  CHECK(check_class(matches, limits[1]).met());
  CHECK(check_class(matches, limits[1]).errors.at(hm0_m).systematic == near(3, 0.1));
  CHECK(check_class(matches, limits[2]).shortfalls == std::vector<std::string>{"hm0_m", "te_s"});
  CHECK(check_class(std::span(matches).first(10), limits[0]).coverage_percent == Approx(60));
}

TEST_CASE("power by frequency adds up to J") {
  const Spectrum spectrum = sea(start, 3).spectrum;
  double total = 0;
  for (const float part : PowerBinner()(spectrum, 40)) total += part;
  CHECK(total == within(*ParameterCalculator()(spectrum, 40)[j_kw_m], 1e-5));
}

TEST_CASE("calibration recovers known coefficients to 5% from noisy spectra") {
  const ShapeCoefficients truth = GENERATE(ShapeCoefficients{1.8, 0.8}, ShapeCoefficients{4.5, 0.4});
  Random random(5);
  std::vector<Record> records(150);
  for (Record& record : records) {
    record.time = start;
    const auto draw = [&](double low, double high) {
      return static_cast<float>(low + (high - low) * random.uniform());
    };
    record.partitions = {{draw(1, 3), draw(10, 16), 270, draw(0, 0.2), 0}, {draw(1, 3), draw(5, 8), 200, 1, 1}};
    record.spectrum.grid = partition_grid();
    for (const double value : density_from_partitions(*partition_grid(), record.partitions, {}, truth)) {
      record.spectrum.density.push_back(static_cast<float>(value) * draw(0.85, 1.15));
    }
  }
  const MonthFit fit = calibrate(records).at(0);
  std::cout << "gamma " << fit.coefficients.gamma << " for " << truth.gamma << ", kb " << fit.coefficients.kb << " for "
            << truth.kb << "\n";
  CHECK(fit.coefficients.gamma == within(truth.gamma, 0.05));
  CHECK(fit.coefficients.kb == within(truth.kb, 0.05));
  CHECK(fit.error_after < fit.error_before);
}

}  // namespace buoyd::test
