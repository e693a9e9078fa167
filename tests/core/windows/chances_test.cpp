#include "demo/simulated_model.h"
#include "support/job_scene.h"
#include "windows/backtest_scores.h"

namespace buoyd::test {
namespace {

Course changing_sea(std::uint64_t seed, double typical = 1.4) {
  return [typical, course = wander(seed, 0.35, 40)](double hour) { return typical * course(hour); };
}

}  // namespace

TEST_CASE("a chance needs 60 verified cycles, and a calm fortnight never earns 100%") {
  JobScene scene;
  const int cycles = GENERATE(55, 75);
  scene.add_history(cycles, 6, steady(0.5));
  scene.forecast(0, steady(0.5));
  const auto chance = start_at(scene.plan(5), 8).chance;
  CHECK(chance.has_value() == (cycles > 60));
  CHECK(chance.value_or(0.95) == near(0.95, 0.01));
}

TEST_CASE("a buoy that reports every three or six hours gets chances too") {
  JobScene scene;
  scene.add_history(80, 24, changing_sea(1), 1, GENERATE(3, 6));
  scene.forecast(0, steady(0.9));
  CHECK(start_at(scene.plan(5), 25).chance.value() > 0.8);
}

TEST_CASE("a model that reads 42% low opens no window in a 1.9 m sea when the buoy has fallen silent") {
  JobScene scene;
  scene.add_history(120, 6, steady(1.9), 0.58);
  for (int cycle = 0; cycle <= 240; cycle += 6) scene.forecast(cycle, steady(1.1));
  for (const int hour : {11, 47, 245}) {
    const Plan plan = scene.review(hour);
    CHECK(plan.windows.empty());
    CHECK(start_at(plan, hour + 24).chance.value() < 0.1);
  }
}

TEST_CASE("a fit to a calm record does not explain away the first storm") {
  JobScene scene;
  scene.add_history(120, 6, steady(1));
  scene.forecast(0, between(30, 40, 3, 1));
  const Plan plan = scene.plan(5);
  CHECK(start_at(plan, 25).chance.value() < 0.1);
  CHECK(start_at(plan, 25).obstacle->at.value > 2);
}

TEST_CASE("a record above the forecast lowers the chances of the next hours") {
  JobScene scene;
  scene.add_history(200, 6, changing_sea(2));
  scene.forecast(0, steady(1.2));
  scene.measure(1, 8, steady(1.2));
  const double before = start_at(scene.plan(9), 10).chance.value();
  scene.measure(9, 9, steady(1.48));
  CHECK(start_at(scene.plan(9), 10).chance.value() < before - 0.2);
}

TEST_CASE("wind and waves whose errors go together are not counted as independent") {
  const auto chance_under = [](const std::string& when) {
    JobScene scene(when, 3h);
    scene.add_history(200, 12, changing_sea(3));
    scene.add_history(200, 12, changing_sea(3, 14), 1, 1, Quantity::wind_m_s);
    scene.forecast(0, steady(1.4));
    scene.forecast(0, steady(14), Quantity::wind_m_s);
    return start_at(scene.plan(5), 30).chance.value();
  };
  const double waves = chance_under("hm0_m < 1.5");
  REQUIRE(waves == near(0.5, 0.3));
  CHECK(chance_under("hm0_m < 1.5 and wind_m_s < 15") == near(waves, 0.01));
}

TEST_CASE("a limit on a direction has a chance from the past errors of direction") {
  JobScene scene("wind_dir_deg in 330..30", 3h);
  const Course error = wander(4, 0.1, 10);
  for (int cycle = -80 * 12; cycle <= 0; cycle += 12)
    scene.forecast(cycle, between(40, 200, 90, 0), Quantity::wind_dir_deg);
  scene.measure(
      -80 * 12, 5, [&](double hour) { return wrap_degrees(100 * std::log(error(hour))); }, Quantity::wind_dir_deg);
  CHECK(start_at(scene.plan(5), 20).chance.value() > 0.9);
  CHECK(start_at(scene.plan(5), 50).chance.value() < 0.1);
}

TEST_CASE("the tide takes nothing from a chance while it allows the job, and all of it when it does not") {
  JobScene scene("hm0_m < 1.5");
  scene.add_history(100, 12, changing_sea(5));
  scene.forecast(0, steady(1.2));
  const double alone = start_at(scene.plan(5), 10).chance.value();
  scene.activity.steps[0].when = parse_condition("hm0_m < 1.5 and water_level_m > 0.5");
  for (int hour = 0; hour < 96; ++hour) scene.tide.push_back({JobScene::time(hour), between(0, 40, 1, 0)(hour)});
  CHECK(start_at(scene.plan(5), 10).chance == alone);
  CHECK(start_at(scene.plan(5), 35).chance == 0);
}

TEST_CASE("on a simulated sea jobs hold as often as stated, with a model that reads true, 30% high or 30% low") {
  const double factor = GENERATE(1.0, 1.3, 0.7);
  JobScene scene;
  scene.add_history(330, 24, changing_sea(6), factor, 3);
  const Backtest backtest = scene.backtest();
  const BacktestScores scores = score_backtest(backtest);
  CHECK(scores.given_90.count > 1000);
  CHECK(*scores.given_90.held_share() == near(*scores.given_90.mean_chance(), 0.02));
  CHECK(scores.calibration_error < 0.03);
  CHECK(scores.brier < scores.brier_yes_no);
  CHECK(24 * static_cast<double>(backtest.messages) / in_hours(backtest.watched) <= 2);
}

TEST_CASE("on the demo's sea one activity causes at most two messages a day") {
  const replay::SimulatedSea sea(GENERATE(1U, 2U), "sim01");
  const replay::SimulatedModel model(sea, "sim01");
  JobScene scene("hm0_m < 2.2 and wind_m_s < 11", 8h);
  scene.activity.alpha = Alpha::constant(0.9);
  const Time shift = month_start(2024, 1);
  const auto when = [&](double hour) { return shift + (JobScene::time(hour) - JobScene::time(0)); };
  for (int cycle = 0; cycle < 50 * 24; cycle += 6) {
    scene.forecast(cycle, [&](double hour) { return model.forecast(when(cycle), when(hour)).hm0_m(); });
    scene.forecast(
        cycle, [&](double hour) { return model.forecast(when(cycle), when(hour)).wind_m_s; }, Quantity::wind_m_s);
  }
  scene.measure(0, 50 * 24, [&](double hour) { return sea.at(when(hour)).hm0_m(); });
  scene.measure(
      0, 50 * 24, [&](double hour) { return sea.at(when(hour)).wind_m_s; }, Quantity::wind_m_s);
  const Backtest backtest = scene.backtest();
  CHECK(backtest.messages > 10);
  CHECK(24 * static_cast<double>(backtest.messages) / in_hours(backtest.watched) <= 2);
}

TEST_CASE("a job held if every record to its last instant is inside, and is left out after a gap of over three hours") {
  JobScene scene;
  scene.measure(0, 30, between(0, 24));
  scene.measure(33, 50, steady(1));
  scene.measure(54, 70, steady(1));
  const auto held = [&](int hour) {
    return job_held(scene.activity, scene.observations, {JobScene::time(hour), JobScene::time(hour)});
  };
  CHECK(held(11) == Truth::yes);
  CHECK(held(12) == Truth::no);
  CHECK(held(31) == Truth::yes);
  CHECK(held(45) == Truth::unknown);
}

TEST_CASE("a backtest's scores follow their definitions") {
  Backtest backtest;
  const auto add = [&](int hour, double chance, bool held, double alpha) {
    backtest.jobs.push_back({JobScene::time(0), JobScene::time(hour), chance, held, false, alpha, alpha});
  };
  add(3, 0.2, true, 1.1);
  add(6, 0.9, true, 0.9);
  add(9, 1.0, true, 0.7);
  add(12, 0.5, false, 0.85);
  const BacktestScores scores = score_backtest(backtest);
  CHECK(scores.brier == Approx((0.64 + 0.01 + 0.25) / 4));
  CHECK(scores.brier_yes_no == Approx(0.5));
  CHECK(scores.calibration_error == Approx((0.8 + 0.1 + 0.5) / 4));
  CHECK(*scores.given_90.mean_chance() == Approx(0.95));
  CHECK(*scores.gain == Approx(1));
  const TradeOff& widest = *std::ranges::find_if(
      scores.trade_offs, [](const TradeOff& row) { return row.alpha == 1 && row.min_chance == 0; });
  CHECK(std::pair{widest.done, widest.broken} == std::pair<std::size_t, std::size_t>{2, 1});
  CHECK(*widest.waiting_days == Approx(0.25));
}

}  // namespace buoyd::test
