#include "base/random.h"
#include "demo/simulated_model.h"
#include "forecast/forecast_archive.h"
#include "support/series.h"

namespace buoyd::test {
namespace {

const Time first_cycle = at("2024-01-01");

/// A simulated buoy and its forecasts, each arriving five and a half hours after its cycle.
struct History {
  Series buoy;
  Cycles cycles;
  Time end;

  History(int days, const std::function<double(Time, Time)>& forecast, const replay::SimulatedSea& sea)
      : end(first_cycle + Days{days}) {
    Random noise(9);
    for (Time time = first_cycle - 10min; time < end; time += 1h)
      buoy.push_back({time, sea.at(time).hm0_m() * std::exp(0.02 * noise.normal())});
    for (Time cycle = first_cycle; cycle < end; cycle += 6h) {
      const Series values = series_from(cycle, 21, [&](Time time) { return forecast(cycle, time); });
      cycles.push_back(std::make_shared<HourlyForecast>(make_hourly(Quantity::hm0_m, cycle, cycle + 330min, values)));
    }
  }

  [[nodiscard]] ForecastArchive archive() const {
    ForecastArchive archive("gfs", Quantity::hm0_m);
    archive.set_cycles(cycles);
    archive.set_buoy(buoy);
    return archive;
  }

  /// Corrected over raw RMSE in the twelve hours after a forecast arrives.
  [[nodiscard]] double error_left() const {
    ForecastArchive replayed = archive();
    const auto scores = score_correction(replayed, {end - Days{90}, end});
    double raw = 0;
    double corrected = 0;
    for (std::size_t hours = 1; hours <= 12; ++hours) {
      raw += scores.at(hours).raw_squares;
      corrected += scores.at(hours).corrected_squares;
    }
    return std::sqrt(corrected / raw);
  }
};

std::vector<double> corrected_values(ForecastArchive& archive, Time now) {
  std::vector<double> values;
  for (const CorrectedPoint& point : archive.at(now)->points()) values.push_back(point.corrected ? point.value : 0);
  return values;
}

}  // namespace

TEST_CASE("the correction cuts the error of the first twelve hours by 30% or more") {
  const replay::SimulatedSea sea(GENERATE(1U, 2U, 3U), "a");
  const replay::SimulatedModel model(sea, "A");
  const double left = History(
                          110, [&](Time cycle, Time time) { return model.forecast(cycle, time).hm0_m(); }, sea)
                          .error_left();
  std::cout << "RMSE cut by " << 100 * (1 - left) << "%\n";
  CHECK(left <= 0.7);
}

TEST_CASE("the correction makes an unbiased model with white errors no more than 2% worse") {
  const std::uint64_t seed = GENERATE(1U, 2U, 3U);
  const replay::SimulatedSea sea(seed, "a");
  Random white(seed);
  const double left =
      History(
          110, [&](Time, Time time) { return sea.at(time).hm0_m() * std::exp(0.1 * white.normal()); }, sea)
          .error_left();
  std::cout << "RMSE changed by " << 100 * (left - 1) << "%\n";
  CHECK(left <= 1.02);
}

TEST_CASE("a fit is the same from an archive that has grown, been revised or gone back, as from a new one") {
  const replay::SimulatedSea sea(1, "a");
  const replay::SimulatedModel model(sea, "A");
  History history(
      70, [&](Time cycle, Time time) { return model.forecast(cycle, time).hm0_m(); }, sea);
  ForecastArchive kept = history.archive();
  const auto check_at = [&](int day) {
    ForecastArchive fresh = history.archive();
    const auto values = corrected_values(fresh, first_cycle + Days{day} + 8h);
    REQUIRE(values.at(10) > 0);
    CHECK(corrected_values(kept, first_cycle + Days{day} + 8h) == values);
  };
  for (const int day : {20, 21, 65, 30}) check_at(day);
  for (Point& point : std::span(history.buoy).subspan(200, 100)) point.value *= 2;
  kept.set_buoy(history.buoy);
  check_at(31);
  history.cycles.erase(history.cycles.begin() + 40);
  kept.set_cycles(history.cycles);
  check_at(32);
}

TEST_CASE("a forecast's own steps are interpolated, also where it has been thinned, and its holes are not") {
  Series points;
  for (const int hour : {0, 1, 2, 4, 5, 6, 12, 18, 24}) points.push_back({first_cycle + hour * 1h, 1.0 + hour});
  const HourlyForecast forecast = make_hourly(Quantity::hm0_m, first_cycle, first_cycle, points);
  CHECK_FALSE(forecast.at(first_cycle + 3h));
  CHECK(forecast.at(first_cycle + 9h) == 10);
  CHECK(forecast.at(first_cycle + 23h) == 24);
}

TEST_CASE("a dying sensor teaches nothing, and a suspect rise does") {
  Series buoy = hourly({2, 0.1, 5, 2});
  buoy[1].suspect = buoy[2].suspect = true;
  const Series records = believable_records(Quantity::hm0_m, buoy);
  REQUIRE(records.size() == 3);
  CHECK(records[1].value == 5);
}

}  // namespace buoyd::test
