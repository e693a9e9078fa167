#include "base/random.h"
#include "demo/simulated_model.h"
#include "forecast/corrected_forecast.h"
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

/// A buoy and its forecasts, each arriving five and a half hours after its cycle.
struct History {
  Series buoy;
  std::vector<HourlyForecast> tracks;
  Time end;

  History(int days, const std::function<double(Time, Time)>& forecast, const replay::SimulatedSea& sea)
      : end(start + Days{days}) {
    Random noise(9);
    for (Time time = start - 10min; time < end; time += 1h)
      buoy.push_back({time, sea.at(time).hm0_m() * std::exp(0.02 * noise.normal())});
    for (Time cycle = start; cycle < end; cycle += 6h) {
      Series values;
      for (Time time = cycle; time <= cycle + 20h; time += 1h) values.push_back({time, forecast(cycle, time)});
      tracks.push_back(make_hourly(hm0_m, cycle, cycle + 330min, values));
    }
  }

  [[nodiscard]] ErrorHistory learnt(Time now) const {
    std::vector<const HourlyForecast*> all;
    all.reserve(tracks.size());
    for (const HourlyForecast& track : tracks) all.push_back(&track);
    return learn_errors(hm0_m, all, buoy, now);
  }
};

/// Corrected over raw RMSE in the twelve hours after a forecast arrives.
double error_left(const ErrorHistory& record) {
  double raw = 0;
  double corrected = 0;
  for (std::size_t lead = 1; lead <= 12; ++lead) {
    raw += record.leads.at(lead).raw_squares;
    corrected += record.leads.at(lead).in_use_squares;
  }
  return std::sqrt(corrected / raw);
}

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

TEST_CASE("the correction cuts the error of the first twelve hours by 30% or more") {
  const replay::SimulatedSea sea(GENERATE(1U, 2U, 3U), "a");
  const replay::SimulatedModel model(sea, "A");
  const History history(
      110, [&](Time cycle, Time time) { return model.forecast(cycle, time).hm0_m(); }, sea);
  const double left = error_left(history.learnt(history.end));
  std::cout << "RMSE cut by " << 100 * (1 - left) << "%\n";
  CHECK(left <= 0.7);
}

TEST_CASE("the correction makes an unbiased model with white errors no more than 2% worse") {
  const std::uint64_t seed = GENERATE(1U, 2U, 3U);
  const replay::SimulatedSea sea(seed, "a");
  Random white(seed);
  const History history(
      110, [&](Time, Time time) { return sea.at(time).hm0_m() * std::exp(0.1 * white.normal()); }, sea);
  const double left = error_left(history.learnt(history.end));
  std::cout << "RMSE changed by " << 100 * (left - 1) << "%\n";
  CHECK(left <= 1.02);
}

TEST_CASE("no fit sees the future") {
  const replay::SimulatedSea sea(1, "a");
  const replay::SimulatedModel model(sea, "A");
  const History history(
      50, [&](Time cycle, Time time) { return model.forecast(cycle, time).hm0_m(); }, sea);
  const HourlyForecast& newest = history.tracks.at(160);
  const Time now = newest.arrived;
  History altered = history;
  for (Point& point : altered.buoy) point.value *= point.time > now ? 3 : 1;
  for (HourlyForecast& track : altered.tracks) {
    if (track.arrived > now) std::ranges::fill(track.scaled, 2.0F);
  }

  const auto outlook = [&](const History& known) {
    std::vector<double> values;
    for (const auto& point :
         correct_forecast(hm0_m, newest, {}, known.buoy, std::make_shared<ErrorHistory>(known.learnt(now)), now)
             .points) {
      values.push_back(point.corrected ? point.value : 0);
    }
    return values;
  };
  REQUIRE(outlook(history).at(10) > 0);
  CHECK(outlook(history) == outlook(altered));

  // Replayed later, that cycle is still corrected as it was then: its errors move only by what the buoy measured.
  const auto errors = [&](const History& known) { return known.learnt(known.end).paths.at(160).errors; };
  CHECK(std::isnan(errors(history).at(0)));
  CHECK(errors(altered).at(6) - errors(history).at(6) == near(std::log(3), 1e-5));
  CHECK(errors(history).at(6) ==
        near(std::log(nearest_to(history.buoy, newest.cycle + 11h)->value / outlook(history).at(11)), 1e-5));
}

}  // namespace buoyd::test
