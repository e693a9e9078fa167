#include "support/job_scene.h"

namespace buoyd::test {
namespace {

using Told = std::vector<std::string>;

/// A window from hour 24 to hour 44, announced at hour 5. The buoy reads 1 m throughout unless a test says otherwise.
struct AnnouncedWindow : JobScene {
  AnnouncedWindow() {
    measure(0, 60, steady(1));
    forecast(0, between(24, 44));
    review(5);
  }
  void repeat_forecast(const Course& heights, int from = 6) {
    for (int cycle = from; cycle <= 48; cycle += 6) forecast(cycle, heights);
  }
};

}  // namespace

TEST_CASE("a window is confirmed once, and a forecast that jitters inside its allowance says nothing new") {
  AnnouncedWindow scene;
  for (int cycle = 6; cycle <= 42; cycle += 6) scene.forecast(cycle, between(24, 44, cycle % 12 == 0 ? 1.1 : 1.3));
  scene.review_hourly(6, 46);
  CHECK(scene.told == Told{"opened 24-44", "confirmed 24-44"});
}

TEST_CASE("a new cycle with 3 m in a window's last hours moves its end at once, however small the move") {
  AnnouncedWindow scene;
  const int end = GENERATE(42, 43);
  scene.forecast(6, between(24, end));
  const Plan plan = scene.review(11);
  CHECK(scene.told.back() == fmt::format("moved 24-{}", end));
  CHECK(plan.news.at(0).is_loss());
  CHECK(plan.news.at(0).obstacle->at.value == 3);
}

TEST_CASE("a job that has begun is cancelled when its window shrinks below the job") {
  AnnouncedWindow scene;
  for (const int cycle : {6, 12, 18}) scene.forecast(cycle, between(24, 44));
  scene.forecast(20, between(24, 27));
  scene.review_hourly(6, 25);
  CHECK(scene.told == Told{"opened 24-44", "confirmed 24-44", "cancelled 24-44"});
}

TEST_CASE("a begun window that still holds its job only loses its end") {
  AnnouncedWindow scene;
  for (const int cycle : {6, 12, 18}) scene.forecast(cycle, between(24, 44));
  scene.forecast(20, between(24, 38));
  scene.review_hourly(6, 25);
  CHECK(scene.told.back() == "moved 24-38");
}

TEST_CASE("a window is not confirmed while the buoy reads 2.4 m, and is once the buoy agrees") {
  AnnouncedWindow scene;
  scene.repeat_forecast(between(24, 44, 1, 2.4));
  scene.measure(10, 23, steady(2.4));
  scene.review_hourly(6, 22);
  CHECK(scene.told == Told{"opened 24-44", "unconfirmed 24-44"});
  const Plan held_back = scene.review(23);
  CHECK(scene.told.back() == "postponed 26-44");
  CHECK_FALSE(held_back.news.at(0).is_for_people());
  scene.review(24);
  CHECK(scene.told.back() == "grown confirmed 24-44");
}

TEST_CASE("a window whose every start the buoy holds back is cancelled after a few messages") {
  AnnouncedWindow scene;
  scene.repeat_forecast(between(24, 44, 1, 1.9));
  scene.measure(10, 60, steady(1.9));
  scene.review_hourly(6, 44);
  CHECK(scene.told.back().starts_with("cancelled"));
  CHECK(scene.told.size() <= 6);
}

TEST_CASE("a silent or suspect buoy cannot confirm a window") {
  JobScene scene;
  scene.measure(0, 10, steady(1));
  if (GENERATE(true, false)) scene.measure(11, 30, steady(0.1), Quantity::hm0_m, 1, true);
  for (int cycle = 0; cycle <= 18; cycle += 6) scene.forecast(cycle, between(24, 44));
  scene.review_hourly(5, 26);
  CHECK(scene.told == Told{"opened 24-44", "unconfirmed 24-44"});
}

TEST_CASE("a breach cancels a window before a job could be done, and closes it after") {
  AnnouncedWindow scene;
  scene.repeat_forecast(between(24, 44));
  const auto [hour, last] = GENERATE(std::pair{27, "cancelled 24-44"}, std::pair{41, "closed 24-41"});
  scene.measure(hour, 60, steady(1.7));
  scene.review_hourly(6, hour + 2);
  CHECK(scene.told == Told{"opened 24-44", "confirmed 24-44", last});
}

TEST_CASE("two windows that join are one that has grown, and the other names it") {
  JobScene scene;
  scene.measure(0, 60, steady(1));
  scene.forecast(0, [](double hour) { return std::min(between(24, 38)(hour), between(56, 70)(hour)); });
  scene.forecast(12, between(24, 70));
  scene.review(5);
  const Plan plan = scene.review(17);
  CHECK(scene.told == Told{"opened 24-38", "opened 56-70", "grown 24-70", "merged 56-70"});
  CHECK(plan.news.at(1).window.merged_into == plan.news.at(0).window.id);
  CHECK_FALSE(plan.news.at(1).is_for_people());
}

TEST_CASE("a second window that is days away waits for the next message") {
  AnnouncedWindow scene;
  scene.repeat_forecast([](double hour) { return std::min(between(24, 44)(hour), between(66, 80)(hour)); });
  scene.review_hourly(6, 21);
  CHECK(scene.told == Told{"opened 24-44"});
  scene.review(22);
  CHECK(scene.told == Told{"opened 24-44", "confirmed 24-44", "opened 66-80"});
}

TEST_CASE("starts beyond the horizon are listed and not announced") {
  JobScene scene;
  scene.forecast(0, between(70, 96));
  CHECK(spans_of(scene.review(5), scene.activity) == Told{"70-96"});
  CHECK(scene.told == Told{"opened 70-89"});
}

TEST_CASE("a forecast is stale after 24 hours, or after 36 from a model that is run once a day") {
  const auto [every, stale_from] = GENERATE(std::pair{6, 25}, std::pair{24, 37});
  JobScene scene;
  for (int i = 3; i >= 0; --i) scene.forecast(-i * every, between(50, 70));
  scene.review_hourly(5, stale_from - 1);
  CHECK(scene.told == Told{"opened 50-70"});
  scene.review(stale_from);
  CHECK(scene.told.back() == "cancelled 50-70");
}

TEST_CASE("a site that has had chances never falls back on alpha alone") {
  JobScene scene;
  scene.has_had_chances = true;
  scene.forecast(0, between(24, 44));
  CHECK(scene.review(5).windows.size() == 1);
  CHECK(scene.told.empty());
}

TEST_CASE("a window that is shorter than its job, as a longer job makes it, is cancelled") {
  AnnouncedWindow scene;
  scene.activity.steps[0].duration = 21h;
  CHECK(scene.review(6).news.at(0).cause == WindowNews::Cause::too_short);
}

TEST_CASE("a confirmation outlasts a record that is merely late and a clock that steps back, but not a long silence") {
  JobScene scene;
  scene.measure(0, 21, steady(1), Quantity::hm0_m, 3);
  for (int cycle = 0; cycle <= 18; cycle += 6) scene.forecast(cycle, between(24, 60));
  for (const double hour : {5.0, 22.0, 21.9, 24.5, 27.0}) scene.review(hour);
  CHECK(scene.told == Told{"opened 24-60", "confirmed 24-60"});
  scene.review(28);
  CHECK(scene.told.back() == "unconfirmed 24-60");
}

TEST_CASE("a start whose chance collapses is lost at once, though the move is under min_move") {
  JobScene scene;
  scene.activity.alpha = Alpha::constant(1);
  scene.activity.min_move = 12h;
  scene.activity.min_chance = 0.95;
  scene.add_history(100, 12, wander(1, 0.4, 30));
  scene.forecast(0, between(10, 60, 0.8, 2));
  scene.forecast(6, [](double hour) { return hour < 54 ? between(10, 60, 0.8, 2)(hour) : 1.6; });
  const Time end = scene.review(5).news.at(0).window.spell.end;
  const Plan plan = scene.review(11);
  CHECK(plan.news.at(0).is_loss());
  CHECK(plan.news.at(0).window.spell.end < end);
  CHECK(plan.news.at(0).window.chances.job >= 0.95);
  CHECK(plan.news.at(0).cause == WindowNews::Cause::chance);
}

TEST_CASE("a surge that keeps the gauge outside a limit confirms nothing") {
  JobScene scene("water_level_m > 1.5", 1h);
  for (int i = 0; i < 240; ++i) scene.tide.push_back({JobScene::time(i / 10.0), between(3, 12, 1.9, 0)(i / 10.0)});
  scene.measure(4, 12, steady(1.2), Quantity::water_level_m, 0.1);
  for (int i = 41; i < 100; ++i) scene.review(i / 10.0);
  CHECK(scene.told.empty());
  CHECK(scene.plan(5).starts.front().obstacle->kind == Obstacle::Kind::buoy);
}

TEST_CASE("a window that the last release announced with a chance does not stand without one") {
  AnnouncedWindow scene;
  scene.has_had_chances = true;
  scene.announced.at(0).chances.whole = 0.95;
  scene.review(6);
  CHECK(scene.told.back() == "cancelled 24-44");
}

}  // namespace buoyd::test
