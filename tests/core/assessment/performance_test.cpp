#include "assessment/performance.h"

#include "assessment/operations.h"
#include "data/power_mean.h"
#include "support/basics.h"

namespace buoyd::test {
namespace {

const Time trial_start = at("2024-01-01");

Series stepped(const std::vector<double>& values, Duration step = 1h, Time from = trial_start) {
  Series series;
  for (const double value : values) series.push_back({from + std::ssize(series) * step, value, step});
  return series;
}

/// Each value for the sixty minutes around its hour.
Series minutes_around_hours(const std::vector<double>& hourly_kw) {
  std::vector<double> minutes;
  for (const double kw : hourly_kw) minutes.insert(minutes.end(), 60, kw);
  return stepped(minutes, 1min, trial_start - 30min);
}

std::vector<BulkSeaState> like_seas(std::size_t count, Duration step = 1h) {
  const auto steady = [&](double value) { return stepped(std::vector(count, value), step); };
  return seas_of(steady(1.2), steady(8.5), steady(5));
}

}  // namespace

TEST_CASE("a log gives capture width where it was measured, and nothing elsewhere") {
  const auto seas = seas_of(stepped({1, 1.2, 1.1, 3}), stepped({8, 8, 8, 8}), stepped({4, 6, 5, 35}));
  const auto pairs = pair_power(
      {{trial_start, 6}, {trial_start + 10min, 10}, {trial_start + 1h, 12}, {trial_start + 9h, 99}}, seas, {});
  CHECK(pairs.size() == 2);
  const PerformanceMatrix matrix = performance_matrix(pairs);
  CHECK(matrix.at({2, 8}).width_m.mean() == Approx(2));
  CHECK(matrix.at({2, 8}).power_kw.deviation() == Approx(2));
  CHECK(matrix.at({2, 8}).power_kw.least == 8);
  CHECK(matrix.at({2, 8}).power_kw.greatest == 12);
  const AnnualEnergy energy = annual_energy(matrix, seas);
  CHECK(energy.measured_cells_mwh == Approx(8.766 * 2 * 15 / 4));
  CHECK(energy.share_covered == Approx(0.3));
  CHECK_FALSE(energy.is_incomplete());
}

TEST_CASE("an empty cell is filled with the mean capture width of the cells that touch it") {
  const auto seas = seas_of(stepped({1, 2, 1.5}), stepped({8, 10, 9}), stepped({4, 20, 10}));
  const AnnualEnergy energy = annual_energy(performance_matrix(pair_power(stepped({8, 80}), seas, {})), seas);
  CHECK(energy.measured_cells_mwh == Approx(8.766 * 88 / 3));
  CHECK(energy.filled_cells_mwh == Approx(8.766 * (88 + 3 * 10) / 3));
  CHECK(energy.is_incomplete());
}

TEST_CASE("a sea is paired with the minutes of its own interval, if it has ten of them") {
  Series power = minutes_around_hours({10, 20, 30});
  power.resize(129);
  const auto pairs = pair_power(power, like_seas(3), {});
  REQUIRE(pairs.size() == 2);
  CHECK(pairs[0].measured_kw == Approx(10));
  CHECK(pairs[1].measured_kw == Approx(20));
  CHECK(pair_power(power, like_seas(1, 30min), {}).at(0).hours == Approx(0.5));
}

TEST_CASE("downtime is ten minutes without power in a sea that should give some") {
  Series power = minutes_around_hours({50, 0.4, -1, 50, 50});
  power[5].value = -20;
  for (std::size_t minute = 180; minute < 200; ++minute) power[minute].value = 0;
  power.resize(270);
  const auto pairs = pair_power(power, like_seas(6), stepped({50, 50, 0, 50, 50, 50}));
  CHECK(availability_of(pairs).in_range_hours == Approx(3.5));
  CHECK(availability_of(pairs).down_hours == Approx(4.0 / 3));
  CHECK_FALSE(pairs[2].has_downtime());
  CHECK_FALSE(availability_of({}).share());
  CHECK(availability_of(pair_power(stepped({5, 0}), like_seas(2), {})).share() == 0.5);
}

TEST_CASE("a logger's values stand for the time that they cover, at any rate") {
  const Duration step = GENERATE(60s, 75s, 90s, 150s, 600s);
  Series power = stepped(std::vector(400, 10.0), step);
  power.erase(power.begin() + 100, power.begin() + 200);
  assign_spacings(power);
  fit_power_spacings(power);
  CHECK(averaged(power).overall().weight == within(in_hours(300 * step), 0.003));
}

TEST_CASE("the usual month leaves out the month itself, and thin ones") {
  Series record;
  for (const auto& [year, value, hours] :
       {std::tuple{2020, 2.0, 744U}, {2021, 4.0, 400U}, {2022, 50.0, 399U}, {2023, 9.0, 744U}}) {
    const Series january = stepped(std::vector(hours, value), 1h, month_start(year, 1));
    record.insert(record.end(), january.begin(), january.end());
  }
  const UsualMean usual = usual_mean(slice(record, {at("2023-01-01")}), record).value();
  CHECK(usual.mean == Approx(3));
  CHECK(usual.years == 2);
  CHECK(usual.highest.value() == Approx(4));
  CHECK_FALSE(usual_mean(stepped({1}, 1h, at("2023-02-01")), record));
}

TEST_CASE("a gap is time that no value stands for, at the ends too") {
  const Series series{{trial_start + 2h, 1}, {trial_start + 3h, 1}, {trial_start + 7h, 1}};
  const auto gaps = gaps_in(series, {trial_start, trial_start + 12h - 1s}, 1h);
  REQUIRE(gaps.size() == 3);
  CHECK(gaps[0].length() == 2h);
  CHECK(gaps[1].start == trial_start + 4h);
  CHECK(gaps[2].length() == 4h);
}

}  // namespace buoyd::test
