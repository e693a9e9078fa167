#include "windows/job_forecast.h"

#include <array>

namespace buoyd {

namespace {

constexpr std::array allowances{Allowance::full, Allowance::half, Allowance::none};

double factor_of(Allowance allowance, double alpha) {
  return allowance == Allowance::full ? alpha : allowance == Allowance::half ? (1 + alpha) / 2 : 1;
}

}  // namespace

const CorrectedForecast& forecast_of(std::span<const CorrectedForecast> forecasts, Quantity quantity) {
  return *std::ranges::find(forecasts, quantity, &CorrectedForecast::quantity);
}

JobForecast::JobForecast(const Activity& activity, std::span<const CorrectedForecast> forecasts, const Series& tide,
                         const WorkSite& site, Time now, Time until)
    : activity_(activity), now_(now), end_(until) {
  for (const CorrectedForecast& forecast : forecasts) end_ = std::min(end_, forecast.raw().last_hour());
  const auto is_on_tide = [](const Comparison& limit) { return is_tide(limit.term.quantity); };
  if (std::ranges::any_of(activity.limits(), is_on_tide)) end_ = std::min(end_, tide.empty() ? now : tide.back().time);
  const Spell ahead{now, end_};
  for (std::size_t step = 0; step < activity.steps.size(); ++step) {
    if (activity.steps[step].daylight) add_exact({step, Obstacle::Kind::darkness}, daylight_spells(site, ahead));
    if (activity.hours) add_exact({step, Obstacle::Kind::off_hours}, working_spells(*activity.hours, site, ahead));
    for (const Comparison& limit : activity.steps[step].when) {
      if (is_on_tide(limit)) {
        const auto levels = slice(tide, {now - 1h, end_});
        add_exact({step, Obstacle::Kind::limit, &limit, {levels.begin(), levels.end()}},
                  tide_spells(limit, tide, ahead));
      } else {
        add_forecast_limit(step, limit, forecast_of(forecasts, limit.term.quantity));
      }
    }
  }
}

void JobForecast::add_exact(Requirement requirement, const std::vector<Spell>& spells) {
  std::vector<Spell> with_past{{earliest_time, now_}};
  for (const Spell& spell : spells) add_spell(with_past, spell);
  requirement.spells.fill(with_past);
  requirements_.push_back(std::move(requirement));
}

void JobForecast::add_forecast_limit(std::size_t step, const Comparison& limit, const CorrectedForecast& forecast) {
  add_exact({step, Obstacle::Kind::limit, &limit}, {});
  Requirement& requirement = requirements_.back();
  Series& values = requirement.values;
  for (Time hour = floor_hour(now_); hour <= ceil_hour(end_); hour += 1h) {
    if (const auto value = forecast.value_against(limit, hour)) values.push_back({hour, *value});
  }
  Comparison tightened = limit;
  for (std::size_t i = 0; i + 1 < values.size(); ++i) {
    // The last value before a hole stands for no time at all.
    if (values[i + 1].time != values[i].time + 1h) continue;
    const double alpha = takes_alpha(limit) ? activity_.alpha.at(values[i].time - forecast.raw().cycle) : 1;
    for (const Allowance allowance : allowances) {
      tightened.limit = limit.limit * factor_of(allowance, alpha);
      if (tightened.holds(values[i].value))
        add_spell(requirement.spells[std::size_t(allowance)], {values[i].time, std::min(values[i + 1].time, end_)});
    }
  }
}

StartRuns JobForecast::workable_starts(Allowance allowance) const {
  StartRuns runs{Period{}};
  for (const Requirement& each : requirements_)
    runs = intersect(runs, starts_within(each.spells[std::size_t(allowance)], activity_.span_of(each.step)));
  return runs;
}

StartRuns JobForecast::tide_starts() const {
  StartRuns runs{Period{}};
  for (const Requirement& each : requirements_) {
    if (each.limit != nullptr && is_tide(each.limit->term.quantity))
      runs = intersect(runs, starts_within(each.spells.front(), activity_.span_of(each.step)));
  }
  return runs;
}

std::optional<Obstacle> JobForecast::obstacle_to(Time start, Allowance allowance) const {
  std::optional<Obstacle> first;
  for (const Requirement& each : requirements_) {
    const StepSpan span = activity_.span_of(each.step);
    const auto& spells = each.spells[std::size_t(allowance)];
    Time fails = start + span.begin;
    const auto spell = std::ranges::upper_bound(spells, fails, {}, &Spell::end);
    if (spell != spells.end() && spell->start <= fails) fails = spell->end;
    if (fails >= start + span.end || (first && first->at.time <= fails)) continue;
    first = {fails >= end_ ? Obstacle::Kind::no_forecast : each.kind, {each.step, {}, 0, fails}};
    if (each.limit == nullptr) continue;
    first->at.limit = *each.limit;
    const auto around = slice(each.values, {fails - 1h + 1s, fails + 1h});
    if (around.size() < 2) first->kind = Obstacle::Kind::no_forecast;
    if (first->kind == Obstacle::Kind::no_forecast) continue;
    const auto during = slice(each.values, {floor_hour(fails), start + span.end - 1s});
    const auto usage = [&](const Point& point) { return usage_of(*each.limit, point.value); };
    first->at.value = std::ranges::max(during.empty() ? around : during, {}, usage).value;
  }
  return first;
}

std::vector<LimitValue> JobForecast::nearest_limits(Period starts) const {
  std::vector<LimitValue> worst;
  for (const Requirement& each : requirements_) {
    if (each.limit == nullptr) continue;
    const StepSpan span = activity_.span_of(each.step);
    const Time from = std::max(starts.from + span.begin, now_);
    const auto points =
        slice(each.values, {is_tide(each.limit->term.quantity) ? from : floor_hour(from), starts.to + span.end - 1s});
    if (points.empty()) continue;
    const Point tightest =
        std::ranges::max(points, {}, [&](const Point& point) { return usage_of(*each.limit, point.value); });
    worst.push_back({each.step, *each.limit, tightest.value, tightest.time});
  }
  std::ranges::stable_sort(worst, std::greater(), &LimitValue::usage);
  return worst;
}

Time JobForecast::all_limits_hold_to() const {
  Time end = end_;
  for (const Requirement& each : requirements_)
    end = std::min(end, each.spells[std::size_t(Allowance::none)].front().end);
  return std::max(end, now_);
}

}  // namespace buoyd
