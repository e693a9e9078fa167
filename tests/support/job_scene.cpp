#include "support/job_scene.h"

#include "base/random.h"

namespace buoyd::test {
namespace {

std::string word_for(const WindowNews& news) {
  using enum Window::State;
  constexpr std::array words{"opened", "grown",  "moved",  "postponed", "less likely",
                             "",       "closed", "merged", "cancelled"};
  const std::string change = words.at(static_cast<std::size_t>(news.change));
  const Window::State state = news.window.state;
  const std::string word = state == news.before.state ? ""
                           : state == confirmed       ? "confirmed"
                           : state == unconfirmed     ? "unconfirmed"
                                                      : "";
  return change.empty() || word.empty() ? change + word : change + " " + word;
}

}  // namespace

Course wander(std::uint64_t seed, double deviation, double memory_h) {
  return [=](double hour) {
    const auto knot = [seed](double index) {
      return Random(Random(seed).next() + static_cast<std::uint64_t>(index + 1e6) * 7919).normal();
    };
    const double index = std::floor(hour / memory_h);
    const double angle = (hour / memory_h - index) * pi / 2;
    return std::exp(deviation * (std::cos(angle) * knot(index) + std::sin(angle) * knot(index + 1)));
  };
}

JobScene::JobScene(const std::string& when, Duration duration)
    : activity{"job", {{"", parse_condition(when), duration}}} {}

void JobScene::forecast(double cycle, const Course& values, Quantity quantity, int hours) {
  Series points;
  for (int lead = 0; lead <= hours; ++lead) points.push_back({time(cycle + lead), values(cycle + lead)});
  cycles_[quantity].push_back(
      std::make_shared<HourlyForecast>(make_hourly(quantity, time(cycle), time(cycle + 5), points)));
  changed_.insert(quantity);
}

void JobScene::measure(double from, double to, const Course& values, Quantity quantity, double step, bool suspect) {
  Series& series = observations.series[quantity];
  for (double hour = from; hour <= to; hour += step)
    series.push_back({time(hour), values(hour), time(step) - time(0), suspect});
  sort_by_time(series);
  changed_.insert(quantity);
}

void JobScene::add_history(int cycles, double every_h, const Course& sea, double factor, double record_step,
                           Quantity quantity) {
  const Course lasting = wander(1000, 0.06, 30);
  for (int i = cycles; i > 0; --i) {
    const Course own = wander(2000 + static_cast<std::uint64_t>(i), 0.08, 20);
    forecast(
        -i * every_h, [&](double hour) { return factor * sea(hour) * lasting(hour) * own(hour); }, quantity);
  }
  measure(-cycles * every_h, 0, sea, quantity, record_step);
}

ForecastArchive& JobScene::archive(Quantity quantity) {
  ForecastArchive& found = archives_.try_emplace(quantity, "gfs", quantity).first->second;
  if (changed_.erase(quantity) > 0) {
    found.set_cycles(cycles_[quantity]);
    found.set_buoy(observations.of(quantity));
  }
  return found;
}

ChosenForecasts JobScene::chosen(double hour) {
  return choose_forecasts(activity, {"gfs"}, time(hour),
                          [&](const std::string&, Quantity quantity) { return archive(quantity).at(time(hour)); });
}

Plan JobScene::plan(double hour) {
  return plan_job(
      {activity, time(hour), site, chosen(hour), tide, observations, announced, has_had_chances, unblocked});
}

Plan JobScene::review(double hour) {
  Plan result = plan(hour);
  has_had_chances |= result.has_chances;
  for (WindowNews& news : result.news) {
    if (news.window.id.empty()) news.window.id = std::to_string(announced.size());
    const auto known = std::ranges::find(announced, news.window.id, &Window::id);
    (known != announced.end() ? *known : announced.emplace_back()) = news.window;
    told.push_back(fmt::format("{} {:g}-{:g}", word_for(news), JobScene::hour(news.window.spell.start),
                               JobScene::hour(news.window.spell.end)));
  }
  return result;
}

void JobScene::review_hourly(int from, int to) {
  for (int hour = from; hour <= to; ++hour) review(hour);
}

Backtest JobScene::backtest() {
  const auto archive_of = [&](const std::string&, Quantity quantity) -> ForecastArchive& { return archive(quantity); };
  return run_backtest({activity, site, {"gfs"}, archive_of, tide, observations, {}, latest_time});
}

std::vector<Window> JobScene::standing(double hour) const {
  auto windows = announced;
  std::erase_if(windows, [hour](const Window& window) { return !window.stands(time(hour)); });
  return windows;
}

std::vector<std::string> spans_of(const Plan& plan, const Activity& activity) {
  std::vector<std::string> spans;
  for (const ListedWindow& window : plan.windows)
    spans.push_back(fmt::format("{:g}-{:g}", JobScene::hour(window.starts.from),
                                JobScene::hour(window.starts.to + activity.duration())));
  return spans;
}

const Start& start_at(const Plan& plan, double hour) {
  const Start* start = nearest_to(plan.starts, JobScene::time(hour), 0s);
  REQUIRE(start != nullptr);
  return *start;
}

}  // namespace buoyd::test
