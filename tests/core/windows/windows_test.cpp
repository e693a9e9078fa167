#include <deque>

#include "demo/simulated_model.h"
#include "spectrum/parameters.h"
#include "support/basics.h"
#include "windows/tracker.h"
#include "windows/workability.h"

namespace buoyd::test {
namespace {

using enum Quantity;
const Time start = at("2024-01-01");

/// A forecast of 1 m for a day, after so many past cycles of which every `bad_every`th was 60% too low.
JobForecast prospect_after(int cycles, int bad_every) {
  auto record = std::make_shared<ErrorHistory>();
  for (int i = 0; i < cycles; ++i)
    record->paths.push_back({start - (cycles - i) * 6h, std::vector(30, i % bad_every == 1 ? 0.5F : 0.0F)});
  CorrectedForecast outlook{hm0_m, "gfs", start, start, {}, {}, record};
  for (int hour = 0; hour <= 24; ++hour) outlook.points.push_back({start + hour * 1h, 1, 1, false, {}, {}});
  return {{outlook}, nullptr, start};
}

/// Announces windows through a simulated year, as the daemon would on each cycle's arrival.
std::vector<AnnouncedChance> promises_of_a_year(const replay::SimulatedSea& sea, const Activity& activity,
                                                const Observations& seen) {
  const replay::SimulatedModel model(sea, "A");
  const Series& buoy = seen.of(hm0_m);
  std::deque<HourlyForecast> tracks;
  std::shared_ptr<const ErrorHistory> record;
  std::map<std::string, Window> windows;
  std::vector<AnnouncedChance> promises;
  for (Time cycle = start; cycle < start + Days{365}; cycle += 6h) {
    const Time now = cycle + 330min;
    Series values;
    for (Time time = cycle; time <= cycle + 120h; time += 1h)
      values.push_back({time, model.forecast(cycle, time).hm0_m()});
    tracks.push_back(make_hourly(hm0_m, cycle, now, values));
    if (tracks.size() > 440) tracks.pop_front();
    if (cycle.time_since_epoch() % Days{2} == 0h || !record) {
      std::vector<const HourlyForecast*> known;
      for (const HourlyForecast& track : tracks) known.push_back(&track);
      record = std::make_shared<ErrorHistory>(learn_errors(hm0_m, known, buoy, now));
    }
    const JobForecast job_forecast({correct_forecast(hm0_m, tracks.back(), values, buoy, record, now)}, nullptr, now);
    const auto breach_in = [&](const Spell& spell) {
      const auto over = [&](const Point& point) { return !activity.when.front().holds(point.value); };
      return std::ranges::any_of(slice(buoy, {spell.start, std::min(now, spell.end)}), over) ? "breach" : "";
    };
    std::vector<Window> standing;
    for (const auto& [id, window] : windows) {
      if (window.spell.end > now) standing.push_back(window);
    }
    const Truth workable_now = workable(activity.when, [&](const Term& term) { return seen.read(term, now); });
    for (WindowNews& news : review_windows(activity, standing, {now, &job_forecast, "", workable_now, breach_in})) {
      Window& window = news.window;
      if (window.id.empty()) window.id = std::to_string(windows.size());
      windows[window.id] = window;
      if (window.chance && !window.cancelled)
        promises.push_back({{std::max(now, window.spell.start), window.spell.end}, *window.chance});
    }
  }
  return promises;
}

}  // namespace

TEST_CASE("alpha tightens only upper limits on height and wind") {
  CHECK(to_text(with_allowance(parse_condition("hm0_m < 2 and hm0_m > 1 and tp_s < 10 and wind_m_s <= 10"), 0.8)) ==
        "hm0_m < 1.6 and hm0_m > 1 and tp_s < 10 and wind_m_s <= 8");
}

TEST_CASE("a chance needs 60 paths and a calm fortnight never earns 100%") {
  const Condition limits = parse_condition("hm0_m < 1.5");
  const Spell day{start, start + 24h};
  CHECK_FALSE(prospect_after(59, 1).chance(limits, day));
  CHECK(prospect_after(60, 1).chance(limits, day).value() == Approx(16.0 / 17));
  CHECK(prospect_after(80, 4).chance(limits, day).value() == Approx((20 * 0.75 + 1) / 22));
}

TEST_CASE("a suspect calm is unknown and never workable") {
  const Condition limits = parse_condition("hm0_m < 1.5");
  CHECK(workable(limits, [](const Term&) { return Reading{0.1, true}; }) == Truth::unknown);
  CHECK(workable(limits, [](const Term&) { return Reading{3, true}; }) == Truth::no);
}

TEST_CASE("over a simulated year windows given 80% hold that often and the chances beat yes or no and climatology") {
  const replay::SimulatedSea sea(GENERATE(1U, 2U), "a");
  Activity activity;
  activity.when = parse_condition("hm0_m < 2");
  activity.duration = 12h;
  Observations seen;
  ParameterCalculator parameters;
  for (Time time = start - 10min; time < start + Days{371}; time += 1h) {
    if (!sea.is_silent(time))
      seen.series[hm0_m].push_back({time, *parameters(sea.measure(time, ndbc_grid()), 100)[hm0_m]});
  }
  const ChanceScore score =
      score_chances(promises_of_a_year(sea, activity, seen), observed_slots(activity.when, seen, {}));
  double confident = 0;
  double held = 0;
  for (const ReliabilityBin& bin : score.reliability) {
    confident += bin.from >= 0.8 ? static_cast<double>(bin.windows) : 0;
    held += bin.from >= 0.8 ? static_cast<double>(bin.held) : 0;
  }
  std::cout << fmt::format(
      "{} chances; of {} at 80% or more, {:.1f}% held; Brier {:.3f}, yes/no {:.3f}, climatology {:.3f}\n",
      score.windows, confident, 100 * held / confident, score.brier, score.brier_yes_no, score.brier_climatology);
  CHECK(confident > 50);
  CHECK(held / confident >= 0.8);
  CHECK(score.brier < score.brier_yes_no);
  CHECK(score.brier < score.brier_climatology);
}

TEST_CASE("a limit on the tide takes nothing from the chance") {
  auto outlooks = prospect_after(60, 1).outlooks();
  outlooks.push_back(
      {water_level_m, "tide", start, start, {}, outlooks[0].points, std::make_shared<ErrorHistory>(), true});
  const JobForecast job_forecast(outlooks, nullptr, start);
  CHECK(job_forecast.chance(parse_condition("hm0_m < 1.5 and water_level_m > 0.5"), {start, start + 24h}).value() ==
        Approx(16.0 / 17));
}

}  // namespace buoyd::test
