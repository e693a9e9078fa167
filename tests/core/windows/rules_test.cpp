#include "base/random.h"
#include "support/job_scene.h"

/// The planner's eight rules, over seeded, simulated seas, forecasts, gaps and configs.
namespace buoyd::test {
namespace {

constexpr int last_hour = 130;

struct Faults {
  double model_scale = 1;
  double buoy_silent_from = HUGE_VAL;
  double model_silent_from = HUGE_VAL;
  double tripled_from = HUGE_VAL;  ///< Records after this hour, and cycles that arrive after it.
};

/// Even seeds have history.
struct RandomScene : JobScene {
  explicit RandomScene(std::uint64_t seed, const Faults& faults = {}) {
    Random random(seed);
    const auto hours = [&](std::size_t most) { return 1h * random.below(most + 1); };
    activity.steps.clear();
    for (std::size_t steps = 1 + random.below(3); steps > 0; --steps) {
      activity.steps.push_back({"", parse_condition(fmt::format("hm0_m < {:.2f}", 1.4 + random.uniform())),
                                30min + hours(6), hours(1), random.below(8) == 0});
    }
    site.position = Position{45, 360 * random.uniform()};
    activity.alpha = {{{24h, 0.8 + 0.2 * random.uniform()}, {48h, 0.8}}};
    activity.min_chance = 0.9 * random.uniform();
    activity.min_move = hours(6);
    activity.horizon = 24h + hours(48);
    activity.confirm_before = 30min + hours(4);

    const Course sea = [course = wander(seed, 0.4, 20)](double hour) { return 1.3 * course(hour); };
    const double bias = faults.model_scale * (0.8 + 0.4 * random.uniform());
    if (seed % 2 == 0) add_history(80, 12, sea, bias);
    for (int cycle = 0; cycle <= last_hour; cycle += 6) {
      const bool missed = random.below(6) == 0 || cycle + 5 > faults.model_silent_from;
      const double factor = bias * (random.below(8) == 0 ? 0.3 : 1) * (cycle + 5 > faults.tripled_from ? 3 : 1);
      const Course error = wander(random.next(), 0.2, 15);
      if (!missed) forecast(cycle, [&](double hour) { return factor * sea(hour) * error(hour); });
    }
    for (int hour = 1; hour <= last_hour; ++hour) {
      if (random.below(20) == 0) hour += static_cast<int>(random.below(10));
      const bool suspect = random.below(15) == 0;
      const double height = (suspect ? 0.2 : sea(hour)) * (hour > faults.tripled_from ? 3 : 1);
      if (hour < faults.buoy_silent_from) measure(hour, hour, steady(height), Quantity::hm0_m, 1, suspect);
    }
  }

  /// Reviews at uneven times, and lets `check` look after each.
  void run(const std::function<void(double hour, const Plan&)>& check) {
    for (double hour = 5; hour < last_hour; hour += std::fmod(hour, 5) == 0 ? 0.5 : std::ceil(hour + 0.1) - hour) {
      CAPTURE(hour, told);
      check(hour, review(hour));
    }
  }

  /// The newest record that is not suspect.
  [[nodiscard]] const Point* newest_good(double hour) const {
    const auto seen = slice(observations.of(Quantity::hm0_m), {earliest_time, time(hour)});
    const auto good = std::find_if(seen.rbegin(), seen.rend(), [](const Point& point) { return !point.suspect; });
    return good == seen.rend() ? nullptr : &*good;
  }
  [[nodiscard]] bool is_outside(const Point* record) const {
    return record != nullptr &&
           std::ranges::any_of(activity.limits(), [&](const Comparison& limit) { return !limit.holds(record->value); });
  }
};

void for_each_seed(const std::function<void(std::uint64_t)>& test) {
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    CAPTURE(seed);
    test(seed);
  }
}

}  // namespace

TEST_CASE("rule 1: no standing window has a start from which the forecast is outside a true limit") {
  int hours_checked = 0;
  for_each_seed([&](std::uint64_t seed) {
    RandomScene scene(seed);
    scene.run([&](double hour, const Plan&) {
      const ChosenForecasts chosen = scene.chosen(hour);
      for (const Window& window : scene.standing(hour)) {
        for (std::size_t step = 0; step < scene.activity.steps.size(); ++step) {
          const Comparison& limit = scene.activity.steps[step].when.front();
          const StepSpan span = scene.activity.span_of(step);
          const Time end = window.starts(scene.activity).to + span.end;
          for (Time time = std::max(window.spell.start + span.begin, JobScene::time(hour)); time < end;
               time = floor_hour(time) + 1h, ++hours_checked)
            REQUIRE(limit.holds(chosen.forecasts.at(0).value_against(limit, floor_hour(time)).value()));
        }
      }
    });
  });
  CHECK(hours_checked > 5000);
}

TEST_CASE("rule 2: a buoy and a model that fall silent open nothing, lengthen nothing and raise no chance") {
  int starts_checked = 0;
  for_each_seed([&](std::uint64_t seed) {
    const auto silence = static_cast<double>(20 + 7 * seed);
    RandomScene scene(seed, {1, silence + 0.5, silence});
    const Plan speaking = scene.plan(silence);
    for (double hour = silence + 1; hour < silence + 30; ++hour) {
      for (const Start& start : scene.plan(hour).starts) {
        const Start* before = nearest_to(speaking.starts, start.time, 0s);
        if (before == nullptr) continue;
        REQUIRE(start.chance <= before->chance);
        REQUIRE((start.obstacle || !before->obstacle));
        ++starts_checked;
      }
    }
  });
  CHECK(starts_checked > 5000);
}

TEST_CASE("rule 3: nothing is confirmed or starts within the hour while the newest record is outside a limit") {
  int blocked = 0;
  int confirmations = 0;
  for_each_seed([&](std::uint64_t seed) {
    RandomScene scene(seed);
    scene.run([&](double hour, const Plan& plan) {
      const Time now = JobScene::time(hour);
      const Point* good = scene.newest_good(hour);
      for (const WindowNews& news : plan.news) {
        if (news.window.state != Window::State::confirmed || news.before.state == Window::State::confirmed) continue;
        REQUIRE(good == newest_at(scene.observations.of(Quantity::hm0_m), now, stale_after));
        REQUIRE((good != nullptr && !scene.is_outside(good)));
        ++confirmations;
      }
      if (!scene.is_outside(good)) return;
      ++blocked;
      for (const Start& start : slice(plan.starts, {now, now + 1h})) REQUIRE(start.obstacle);
      for (const Window& window : scene.standing(hour)) {
        const Period starts = window.starts(scene.activity);
        REQUIRE((starts.to < now || (starts.from > now + 1h && window.state != Window::State::confirmed)));
      }
    });
  });
  CHECK(blocked > 200);
  CHECK(confirmations > 10);
}

TEST_CASE("rule 4: a forecast under half of a record that is outside a limit gives no window") {
  int contradictions = 0;
  for_each_seed([&](std::uint64_t seed) {
    RandomScene scene(seed);
    scene.run([&](double hour, const Plan& plan) {
      const Point* good = scene.newest_good(hour);
      const ChosenForecasts chosen = scene.chosen(hour);
      if (!scene.is_outside(good) || chosen.forecasts.empty()) return;
      const CorrectedForecast& forecast = chosen.forecasts.front();
      if (forecast.raw().at(good->time).value_or(HUGE_VAL) * std::exp(forecast.fit().bias) >= good->value / 2) return;
      ++contradictions;
      REQUIRE(plan.buoy.contradiction);
      REQUIRE(plan.windows.empty());
      REQUIRE(scene.standing(hour).empty());
    });
  });
  CHECK(contradictions > 20);
}

TEST_CASE("rule 5: a window is never shorter than its job, and two never share a start") {
  int windows = 0;
  for_each_seed([&](std::uint64_t seed) {
    RandomScene scene(seed);
    scene.run([&](double hour, const Plan& plan) {
      for (const WindowNews& news : plan.news)
        REQUIRE((news.window.is_withdrawn() || news.window.spell.length() >= scene.activity.duration()));
      auto standing = scene.standing(hour);
      std::ranges::sort(standing, {}, [](const Window& window) { return window.spell.start; });
      for (std::size_t i = 1; i < standing.size(); ++i)
        REQUIRE(standing[i - 1].starts(scene.activity).to < standing[i].spell.start);
    });
    windows += static_cast<int>(scene.announced.size());
  });
  CHECK(windows > 50);
}

TEST_CASE("rule 6: no window outlasts its forecast, and each one's end is told") {
  int cancelled = 0;
  for_each_seed([&](std::uint64_t seed) {
    RandomScene scene(seed, {1, HUGE_VAL, 40});
    scene.run([&](double hour, const Plan& plan) {
      if (hour > 30 + 24) REQUIRE(scene.standing(hour).empty());
      cancelled += static_cast<int>(std::ranges::count(plan.news, WindowNews::Cause::unwatched, &WindowNews::cause));
    });
  });
  CHECK(cancelled > 3);
}

TEST_CASE("rule 7: what arrives later changes nothing now") {
  int starts_checked = 0;
  for_each_seed([&](std::uint64_t seed) {
    const double now = static_cast<double>(10 + 5 * seed) + 0.5;
    RandomScene scene(seed);
    RandomScene other(seed, {1, HUGE_VAL, HUGE_VAL, now});
    // Asking about a later time first must leave no trace either.
    std::ignore = other.plan(last_hour);
    const Plan plan = scene.plan(now);
    const Plan same = other.plan(now);
    REQUIRE(spans_of(plan, scene.activity) == spans_of(same, scene.activity));
    for (std::size_t i = 0; i < plan.starts.size(); ++i, ++starts_checked)
      REQUIRE(plan.starts[i].chance == same.starts.at(i).chance);
  });
  CHECK(starts_checked > 500);
}

TEST_CASE("rule 8: scaling a model by a constant changes no chance") {
  int chances = 0;
  int tipped = 0;
  for_each_seed([&](std::uint64_t seed) {
    RandomScene scene(2 * seed);
    RandomScene scaled(2 * seed, {std::array{0.6, 0.8, 1.25, 3.0}.at(seed % 4)});
    for (const double hour : {17.0, 64.5}) {
      const Plan plan = scene.plan(hour);
      const Plan same = scaled.plan(hour);
      REQUIRE(spans_of(plan, scene.activity) == spans_of(same, scene.activity));
      for (std::size_t i = 0; i < plan.starts.size(); ++i) {
        const double difference = std::abs(plan.starts[i].chance.value_or(-1) - same.starts.at(i).chance.value_or(-1));
        // Rounding can tip a single path that lies on the limit.
        REQUIRE(difference < 1.0 / least_paths);
        tipped += difference > 0 ? 1 : 0;
        chances += plan.starts[i].chance ? 1 : 0;
      }
    }
  });
  CHECK(chances > 500);
  CHECK(tipped < chances / 100);
}

}  // namespace buoyd::test
