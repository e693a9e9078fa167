#include "windows/buoy_check.h"

#include <cmath>

#include "windows/observed.h"

namespace buoyd {

namespace {

constexpr double feet_per_metre = 3.281;
/// A model that starts from a flat sea takes about this long to build its waves.
constexpr Duration spin_up = 24h;
/// The measured level differs from the predicted by the surge, which moves a crossing by about this much.
constexpr Duration tide_tolerance = 30min;
/// A buoy that reports every three hours, through a slow provider, is this old just before its next record.
constexpr Duration longest_wait_for_record = 6h;

Time newest_good_time(const Series& series, Time now) {
  const auto seen = slice(series, {earliest_time, now});
  const auto good = std::find_if(seen.rbegin(), seen.rend(), [](const Point& point) { return !point.suspect; });
  return good != seen.rend() ? good->time : seen.empty() ? earliest_time : seen.front().time;
}

std::optional<LimitValue> block_by(std::size_t step, const Comparison& limit, const Observations& observations,
                                   Time now) {
  // A reported figure can be suspect for the spectrum's sake, so the search goes back to a good spectrum.
  Time since = newest_good_time(observations.of(limit.term.quantity), now);
  if (const auto stand_in = reported_counterpart(limit.term.quantity); stand_in && since == earliest_time)
    since = newest_good_time(observations.of(*stand_in), now);
  const auto instants = observations.instants({limit}, {since, now});
  for (auto time = instants.rbegin(); time != instants.rend(); ++time) {
    const auto reading = observations.read(limit.term, *time);
    if (reading && !limit.holds(reading->value)) return LimitValue{step, limit, reading->value, *time};
    if (evaluate({limit}, trusted_only(observations.at(*time))) == Truth::yes) break;
  }
  return std::nullopt;
}

std::optional<LimitValue> block_by_surge(std::size_t step, const Comparison& limit, const Observations& observations,
                                         const Series& tide, Time now) {
  const Point* level = newest_at(observations.of(limit.term.quantity), now, stale_after);
  if (level == nullptr || limit.holds(level->value)) return std::nullopt;
  const Spell around{level->time - tide_tolerance, level->time + tide_tolerance};
  if (tide_spells(limit, tide, around) != std::vector{around}) return std::nullopt;
  return LimitValue{step, limit, level->value, level->time};
}

Contradiction::Cause likely_cause(const HourlyForecast& forecast, double ratio, Time time) {
  const auto is_near = [ratio](double factor) { return std::abs(ratio / factor - 1) < 0.12; };
  const auto first = forecast.at(forecast.first_hour());
  const auto later = forecast.at(forecast.first_hour() + spin_up);
  if (time >= forecast.cycle && time < forecast.cycle + spin_up && later && first.value_or(0) < *later / 4)
    return Contradiction::Cause::cold_start;
  return is_near(feet_per_metre) || ratio > 25 ? Contradiction::Cause::units : Contradiction::Cause::wrong_point;
}

std::optional<Contradiction> contradiction_by(const LimitValue& block, std::span<const CorrectedForecast> forecasts) {
  const auto forecast = std::ranges::find(forecasts, block.limit.term.quantity, &CorrectedForecast::quantity);
  if (forecast == forecasts.end() || info(forecast->quantity()).is_direction()) return std::nullopt;
  const auto expected = forecast->unbiased_at(block.time);
  if (!expected || *expected >= block.value / 2) return std::nullopt;
  return Contradiction{forecast->model(), block, *expected,
                       likely_cause(forecast->raw(), block.value / *expected, block.time)};
}

void add_fresh_reading(BuoyCheck& check, std::size_t step, const Comparison& limit, const Observations& observations,
                       Time now) {
  const auto reading = observations.read(limit.term, now);
  if (!check.unmeasured && evaluate({limit}, trusted_only(observations.at(now))) == Truth::unknown) {
    check.unmeasured = limit;
    check.suspect = reading && reading->suspect;
    check.estimated = reading && !reading->suspect;
  }
  const auto instants = observations.instants({limit}, {now - stale_after, now});
  if (!reading || instants.empty()) return;
  const LimitValue value{step, limit, reading->value, instants.back()};
  check.measured = std::min(check.measured.value_or(latest_time), value.time);
  if (!check.nearest || value.usage() > check.nearest->usage()) check.nearest = value;
}

}  // namespace

BuoyCheck check_buoy(const Activity& activity, const Observations& observations,
                     std::span<const CorrectedForecast> forecasts, const Series& tide, std::optional<Time> unblocked,
                     Time now) {
  BuoyCheck check;
  Condition limits = activity.limits();
  check.inside = workable(limits, observations.at(now));
  std::erase_if(limits, [](const Comparison& limit) { return is_tide(limit.term.quantity); });
  check.weather_inside = workable(limits, observations.at(now));
  check.merely_late = std::ranges::all_of(limits, [&](const Comparison& limit) {
    const Point* last = newest_at(observations.of(limit.term.quantity), now, longest_wait_for_record);
    return last != nullptr && !last->suspect;
  });
  for (std::size_t step = 0; step < activity.steps.size(); ++step) {
    for (const Comparison& limit : activity.steps[step].when) {
      add_fresh_reading(check, step, limit, observations, now);
      const auto block = is_tide(limit.term.quantity) ? block_by_surge(step, limit, observations, tide, now)
                                                      : block_by(step, limit, observations, now);
      if (!block || (unblocked && *unblocked <= now && block->time <= *unblocked && is_stale(block->time, now)))
        continue;
      if (!check.block || block->usage() > check.block->usage()) check.block = block;
      if (!check.contradiction) check.contradiction = contradiction_by(*block, forecasts);
    }
  }
  if (check.estimated) check.merely_late = false;
  if (check.block && check.weather_inside == Truth::yes) check.weather_inside = Truth::no;
  return check;
}

std::optional<LimitValue> first_breach(const Activity& activity, const Observations& observations, Period starts,
                                       Time since, Time now) {
  std::optional<LimitValue> first;
  for (std::size_t step = 0; step < activity.steps.size(); ++step) {
    const StepSpan span = activity.span_of(step);
    for (const Comparison& limit : activity.steps[step].when) {
      const Duration edge = is_tide(limit.term.quantity) ? tide_tolerance : 0s;
      const Period needed{std::max(since, starts.from + span.begin + edge),
                          std::min(now, starts.to + span.end - edge - 1s)};
      if (needed.from > needed.to) continue;
      for (const Time time : observations.instants({limit}, needed)) {
        const auto reading = observations.read(limit.term, time);
        if (!reading || limit.holds(reading->value)) continue;
        if (!first || time < first->time) first = {step, limit, reading->value, time};
        break;
      }
    }
  }
  return first;
}

}  // namespace buoyd
