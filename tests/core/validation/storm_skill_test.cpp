#include "validation/storm_skill.h"

#include <utility>
#include <algorithm>
#include <initializer_list>

#include "support/series.h"

namespace buoyd::test {
namespace {

const Time storm_record_start = at("2024-01-01");

/// 30 days of 1 m, with peaks at the hours given that fall by 0.25 m an hour.
Series sea_with_peaks(std::initializer_list<std::pair<int, double>> peaks, Duration step = 1h) {
  const auto height = [&](Time time) {
    double highest = 1;
    for (const auto& [hour, peak] : peaks)
      highest = std::max(highest, peak - std::abs(in_hours(time - storm_record_start) - hour) / 4);
    return highest;
  };
  return series_from(storm_record_start, static_cast<int>(Days{30} / step), height, step);
}

Series without_hours(Series series, int from, int to) {
  const Period gap{storm_record_start + from * 1h, storm_record_start + to * 1h};
  std::erase_if(series, [&](const Point& point) { return gap.contains(point.time); });
  return series;
}

}  // namespace

TEST_CASE("storms are hit, missed or false alarms, and a peak's errors are model minus buoy") {
  const StormSkill skill =
      score_storms(sea_with_peaks({{100, 5}, {300, 4}}), sea_with_peaks({{106, 4.5}, {298, 2.5}, {500, 3.5}}), 3);
  REQUIRE(skill.storms.size() == 3);
  CHECK(skill.storms[0].outcome == StormOutcome::hit);
  CHECK(skill.storms[0].height_error_m() == -0.5);
  CHECK(skill.storms[0].time_error_h() == 6);
  CHECK(skill.storms[1].outcome == StormOutcome::miss);
  CHECK(skill.storms[1].height_error_m() == -1.5);
  CHECK(skill.storms[1].time_error_h() == -2);
  CHECK(skill.storms[2].outcome == StormOutcome::false_alarm);
  CHECK_FALSE(skill.storms[2].height_error_m());
  CHECK((skill.by_storm.hits == 1 && skill.by_storm.misses == 1 && skill.by_storm.false_alarms == 1));
  CHECK(skill.peak_bias_m == -1);
  CHECK(skill.time_rmse_h.value() == within(std::sqrt(20), 1e-9));
  // The buoy is above 3 m in hours 93-107 and 297-303, and the model in 101-111 and 499-501.
  CHECK(skill.by_time.hits == 7);
  CHECK(skill.by_time.misses == 15);
  CHECK(skill.by_time.false_alarms == 7);
}

TEST_CASE("a storm that comes more than a day late is a miss and a false alarm") {
  const auto [late, hits] = GENERATE(table<int, std::size_t>({{24, 1}, {25, 0}}));
  const StormSkill skill = score_storms(sea_with_peaks({{100, 3.1}}), sea_with_peaks({{100 + late, 3.1}}), 3);
  CHECK(skill.by_storm.hits == hits);
  CHECK(skill.by_storm.misses == 1 - hits);
  CHECK(skill.by_storm.false_alarms == 1 - hits);
}

TEST_CASE("a gap in the buoy is neither a hit nor a false alarm, and a gap in the model is no miss") {
  const Series stormy = sea_with_peaks({{300, 5}});
  const Series calm = sea_with_peaks({});
  // All of the storm, its peak, all that follows its rise, and some hours of the day after it.
  const auto [from, to] = GENERATE(table<int, int>({{200, 400}, {297, 303}, {296, 800}, {315, 325}}));
  const auto outcome = [](const Series& buoy, const Series& model) {
    const StormSkill skill = score_storms(buoy, model, 3);
    CHECK(skill.by_storm.hits + skill.by_storm.misses + skill.by_storm.false_alarms == 0);
    CHECK_FALSE(skill.peak_bias_m);
    REQUIRE(skill.unscored == 1);
    return skill.storms.at(0).outcome;
  };
  CHECK(outcome(without_hours(stormy, from, to), stormy) == StormOutcome::buoy_gap);
  CHECK(outcome(without_hours(calm, from, to), stormy) == StormOutcome::buoy_gap);
  CHECK(outcome(stormy, without_hours(calm, from, to)) == StormOutcome::model_gap);
}

TEST_CASE("a six-hourly model has no gap, and storms outside its years are not listed") {
  const Series buoy = sea_with_peaks({{100, 5}, {600, 5}});
  const StormSkill skill = score_storms(buoy, without_hours(sea_with_peaks({{600, 5}}, 6h), 0, 400), 3);
  CHECK(skill.storms.size() == 1);
  CHECK(skill.by_storm.hits == 1);
  CHECK_FALSE(score_storms(without_hours(buoy, 300, 800), without_hours(buoy, 0, 400), 3).period);
}

}  // namespace buoyd::test
