#include "windows/backtest.h"

#include <limits>
#include <set>

namespace buoyd {

namespace {

constexpr Duration longest_gap = 3h;
constexpr double never = std::numeric_limits<double>::infinity();

Truth limit_held(const Comparison& limit, const Observations& observations, Period period) {
  Time last_seen = period.from;
  bool inside = true;
  for (const Time time : observations.instants({limit}, period)) {
    const auto reading = observations.read(limit.term, time);
    if (!reading || (reading->suspect && limit.holds(reading->value))) continue;
    if (time - last_seen > longest_gap) return Truth::unknown;
    inside &= limit.holds(reading->value);
    last_seen = time;
  }
  return period.to - last_seen > longest_gap ? Truth::unknown : inside ? Truth::yes : Truth::no;
}

/// The alpha at which a start just fails, for values that `value_at` gives.
template <class ValueAt>
double alpha_needed(const Activity& activity, Time start, Duration past_the_end, const ValueAt& value_at) {
  double alpha = 0;
  for (std::size_t step = 0; step < activity.steps.size(); ++step) {
    const StepSpan span = activity.span_of(step);
    for (const Comparison& limit : activity.steps[step].when) {
      if (is_tide(limit.term.quantity)) continue;
      for (Time hour = floor_hour(start + span.begin); hour < start + span.end + past_the_end; hour += 1h) {
        const auto value = value_at(limit, hour);
        if (!value || (!takes_alpha(limit) && !limit.holds(*value))) return never;
        if (takes_alpha(limit)) alpha = std::max(alpha, *value / limit.limit);
      }
    }
  }
  return alpha;
}

class Replay {
 public:
  explicit Replay(const BacktestInput& input) : input_(input), activity_(input.activity) {}

  Backtest run() {
    const std::vector<Time> events = event_times();
    if (events.empty()) return result_;
    const Time last = *asked_.rbegin();
    for (Time now = events.front(); now <= last;) {
      const ChosenForecasts chosen = choose_forecasts(
          activity_, input_.models, now,
          [&](const auto& model, Quantity quantity) { return input_.archive_of(model, quantity).at(now); });
      const bool asks = asked_.contains(now);
      Plan plan = plan_job({activity_,
                            now,
                            input_.site,
                            chosen,
                            input_.tide,
                            input_.observations,
                            announced_,
                            has_had_chances_,
                            {},
                            asks});
      if (asks) score(plan, chosen, now);
      announce(plan, chosen, now);
      const auto event = std::ranges::upper_bound(events, now);
      const Time next_event = event == events.end() ? latest_time : *event;
      // With nothing standing, only the horizon moves, and what it opens can wait for the next record.
      const bool stands = std::ranges::any_of(announced_, [now](const Window& window) { return window.stands(now); });
      const Time next = stands ? std::min(plan.next_review, next_event) : next_event;
      if (counts(plan)) result_.watched += std::min(next, last) - now;
      now = next;
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] static bool counts(const Plan& plan) { return plan.problem.empty() && plan.buoy.measured; }

  std::vector<Time> event_times() {
    const Condition limits = activity_.limits();
    const auto lead =
        std::ranges::find_if(limits, [](const Comparison& limit) { return !is_tide(limit.term.quantity); });
    if (lead == limits.end()) return {};
    std::vector<Time> times;
    for (const std::string& model : input_.models) {
      const bool sets_the_questions = asked_.empty();
      for (const auto& forecast : input_.archive_of(model, lead->term.quantity).cycles()) {
        const Time asked = forecast->cycle + asked_after;
        if (forecast->values.empty() || !input_.period.contains(asked) || asked > input_.now) continue;
        times.push_back(std::max(forecast->arrived, forecast->cycle));
        if (sets_the_questions) asked_.insert(asked);
      }
    }
    if (asked_.empty()) return {};
    result_.cycles = asked_.size();
    const auto records = input_.observations.instants({*lead}, {*asked_.begin(), *asked_.rbegin()});
    times.insert(times.end(), records.begin(), records.end());
    times.insert(times.end(), asked_.begin(), asked_.end());
    std::ranges::sort(times);
    return times;
  }

  [[nodiscard]] Truth held(Period starts) const {
    return starts.to + activity_.duration() > input_.now ? Truth::unknown
                                                         : job_held(activity_, input_.observations, starts);
  }

  void score(const Plan& plan, const ChosenForecasts& chosen, Time now) {
    if (!plan.problem.empty()) result_.problem = plan.problem;
    result_.most_paths = std::max(result_.most_paths, plan.verified_paths);
    const auto forecast_for = [&](const Comparison& limit) -> auto& {
      return forecast_of(chosen.forecasts, limit.term.quantity);
    };
    const auto raw = [&](const Comparison& limit, Time hour) { return forecast_for(limit).raw().at(hour); };
    const auto corrected = [&](const Comparison& limit, Time hour) {
      return forecast_for(limit).value_against(limit, hour);
    };
    std::optional<StartRuns> allowed;
    for (Duration ahead = asked_step; ahead <= asked_ahead; ahead += asked_step) {
      const Start* start = nearest_to(plan.starts, floor_hour(now) + ahead, 0s);
      if (start == nullptr || !start->chance) continue;
      const Truth truth = held({start->time, start->time});
      result_.unverified_jobs += truth == Truth::unknown ? 1 : 0;
      if (truth == Truth::unknown) continue;
      if (!allowed) {
        const Time until = now + asked_ahead + activity_.duration() + 1h;
        allowed = JobForecast(activity_, chosen.forecasts, input_.tide, input_.site, now, until)
                      .workable_starts(Allowance::none);
      }
      result_.jobs.push_back({now, start->time, *start->chance, truth == Truth::yes, !start->obstacle,
                              alpha_needed(activity_, start->time, 1s, raw),
                              run_holding(*allowed, start->time) != nullptr
                                  ? alpha_needed(activity_, start->time, 0s, corrected)
                                  : never});
    }
    for (const ListedWindow& window : plan.windows) {
      const Truth truth = window.chances.whole ? held(window.starts) : Truth::unknown;
      if (truth == Truth::unknown) continue;
      result_.windows.push_back({now,
                                 {window.starts.from, window.starts.to + activity_.duration()},
                                 *window.chances.whole,
                                 truth == Truth::yes});
    }
  }

  void announce(Plan& plan, const ChosenForecasts& chosen, Time now) {
    for (WindowNews& news : plan.news) {
      if (news.window.id.empty()) news.window.id = std::to_string(++opened_);
      const auto known = std::ranges::find(announced_, news.window.id, &Window::id);
      (known != announced_.end() ? *known : announced_.emplace_back()) = news.window;
    }
    has_had_chances_ |= plan.has_chances;
    std::erase_if(announced_, [now](const Window& window) { return window.spell.end <= now; });
    if (plan.news.empty()) return;
    if (input_.on_news) input_.on_news(plan, chosen, now);
    if (!plan.buoy.measured) return;
    result_.messages += std::ranges::any_of(plan.news, &WindowNews::is_for_people) ? 1 : 0;
    result_.webhook_messages += plan.news.size();
  }

  const BacktestInput& input_;
  const Activity& activity_;
  std::set<Time> asked_;
  std::vector<Window> announced_;
  std::size_t opened_ = 0;
  bool has_had_chances_ = false;
  Backtest result_;
};

}  // namespace

Truth job_held(const Activity& activity, const Observations& observations, Period starts) {
  Truth held = Truth::yes;
  for (std::size_t step = 0; step < activity.steps.size(); ++step) {
    const StepSpan span = activity.span_of(step);
    for (Comparison limit : activity.steps[step].when) {
      if (is_tide(limit.term.quantity)) limit.term.quantity = Quantity::predicted_level_m;
      const Truth truth = limit_held(limit, observations, {starts.from + span.begin, starts.to + span.end});
      if (truth == Truth::unknown) return truth;
      if (truth == Truth::no) held = truth;
    }
  }
  return held;
}

Backtest run_backtest(const BacktestInput& input) {
  return Replay(input).run();
}

}  // namespace buoyd
