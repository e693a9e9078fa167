#include "quality/quality.h"

#include "data/rolling.h"
#include "quality/quality.h"
#include "spectrum/derive.h"
#include "support/samples.h"

namespace buoyd::test {
namespace {

const Time start = at("2024-01-01");

std::vector<SeaState> checked(const std::vector<Record>& records) {
  std::vector<SeaState> states;
  std::ranges::transform(records, std::back_inserter(states), SeaStateCalculator(100));
  check_quality(states, {});
  return states;
}

std::string flags(const std::vector<Record>& records) {
  std::string digits;
  for (const SeaState& state : checked(records)) digits += std::to_string(static_cast<int>(state.qc));
  return digits;
}

Series steady(Time from, Duration length, Duration step, double value) {
  Series series;
  for (Time time = from + step; time <= from + length; time += step) series.push_back({time, value});
  return series;
}

}  // namespace

TEST_CASE("a near calm is suspect and an empty or huge or negative spectrum fails") {
  auto records = seas(start, {1, 0.1, 0, 26, 1}, 24h);
  records.back().spectrum.density[5] = -0.01F;
  CHECK(flags(records) == "13444");
  CHECK_THAT(checked(records)[1].qc_reason, Contains("min_hm0_m"));
  CHECK_FALSE(checked(records)[2].values[Quantity::hm0_m]);
}

TEST_CASE("a flat line with gaps in it is judged by time") {
  std::vector<Record> records;
  for (const auto offset : {0min, 10min, 20min, 30min, 179min, 180min, 360min}) {
    records.push_back(sea(start, 2));
    records.back().time += offset;
  }
  records.push_back(sea(start + 7h, 2));
  CHECK(flags(records) == "11111341");
}

TEST_CASE("a jump of over two metres in an hour is suspect and never fails") {
  CHECK(flags(seas(start, {2, 5.3, 5.4})) == "131");
  CHECK(flags(seas(start, {2, 3.2, 4.4}, 30min)) == "113");
  CHECK(flags(seas(start, {2, 5.3}, 3h)) == "11");
}

TEST_CASE("energy at the lowest frequencies and the provider's flag are heeded") {
  auto records = seas(start, {1, 1, 1, 1});
  records[0].spectrum.density[0] = 5;
  records[1].provider_flag = Flag::suspect;
  records[2].provider_flag = Flag::fail;
  CHECK(flags(records) == "3341");
}

TEST_CASE("a steady 10 kW/m is 240 kWh/m a day at any spacing") {
  Series series = steady(start, 24h, GENERATE(30min, 60min, 180min), 10);
  assign_spacings(series);
  const Tally day = tally(Quantity::j_kw_m, slice(series, window_ending(start + 24h, 24h)));
  CHECK(day.sum == Approx(240));
  CHECK(coverage(day, 24h) == Approx(1));
}

TEST_CASE("a change of spacing biases nothing and a gap adds nothing") {
  Series series = steady(start, 24h, 1h, 10);
  std::ranges::copy(steady(start + 24h, 24h, 30min, 20), std::back_inserter(series));
  std::ranges::copy(steady(start + 53h, 24h, 30min, 30), std::back_inserter(series));
  assign_spacings(series);
  const Tally all = tally(Quantity::j_kw_m, series);
  CHECK(mean(Quantity::j_kw_m, all).value() == near(20, 0.1));
  CHECK(all.hours == near(72, 0.51));
}

TEST_CASE("directions of 359 and 1 have a mean of 0 and differ by 2") {
  const Series series{{start, 359}, {start + 1h, 1}};
  CHECK(mean(Quantity::theta_j_deg, tally(Quantity::theta_j_deg, series)).value() == near(0, 1e-9));
  CHECK(angle_difference(1, 359) == 2);
}

}  // namespace buoyd::test
