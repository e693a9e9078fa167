#include "rules/observations.h"

#include <algorithm>

#include "data/power_mean.h"
#include "data/rolling.h"

namespace buoyd {
namespace {

using Kind = Term::Kind;

/// A rolling figure with more suspect records than this is suspect itself.
constexpr double tolerated_suspect_share = 0.1;
constexpr double tolerated_estimated_share = 0.1;

std::optional<Quantity> stand_in(const Term& term) {
  return term.kind == Kind::value ? reported_counterpart(term.quantity) : std::nullopt;
}

std::optional<double> rolling_figure(const Term& term, const Tally& window) {
  if (coverage(window, term.window) < least_coverage) return std::nullopt;
  if (term.kind == Kind::min) return window.min;
  if (term.kind == Kind::max) return window.max;
  // A gap is filled at the mean of the rest, or it would count as a calm.
  if (term.kind == Kind::energy) return window.sum / coverage(window, term.window);
  return mean(term.quantity, window);
}

/// One suspect value is enough to spoil a minimum or a maximum, if that value is the figure.
bool rests_on_suspect_value(const Term& term, std::span<const Point> points, double figure) {
  if (term.kind != Kind::min && term.kind != Kind::max) return false;
  return std::ranges::none_of(points, [&](const Point& point) { return !point.suspect && point.value == figure; });
}

/// A few estimates hardly move a mean, but one of them can be the minimum or the maximum.
bool rests_on_estimates(const Term& term, std::span<const Point> points, const Tally& window, double figure) {
  if (estimated_share(window) > tolerated_estimated_share) return true;
  if (window.estimated == 0 || (term.kind != Kind::min && term.kind != Kind::max)) return false;
  return std::ranges::none_of(points, [&](const Point& point) { return !point.estimated && point.value == figure; });
}

/// Whether the spectrum after `newest` was overdue at the report. One that is merely published later is not.
bool is_overtaken(const Point* newest, const Point& reported) {
  return newest == nullptr || reported.time - newest->time >= newest->spacing * 3 / 2;
}

std::optional<Reading> read_power(const Series& measured_kw, const Point& newest) {
  const auto power = settled_power(measured_kw, newest.time);
  if (!power) return std::nullopt;
  Reading reading{power->value, power->suspect};
  if (newest.spacing < power_averaging) reading.remark = power->suspect ? "20-minute mean, suspect" : "20-minute mean";
  return reading;
}

}  // namespace

const Series& Observations::of(Quantity quantity) const {
  static const Series none;
  const auto found = series.find(quantity);
  return found == series.end() ? none : found->second;
}

std::optional<Reading> Observations::read(const Term& term, Time time) const {
  const Point* newest = newest_at(of(term.quantity), time, stale_after);
  const auto substitute = stand_in(term);
  const Point* reported = substitute ? newest_at(of(*substitute), time, stale_after) : nullptr;
  if (reported == nullptr || !is_overtaken(newest, *reported)) {
    if (newest == nullptr) return std::nullopt;
    if (term.kind == Kind::value && term.quantity == Quantity::measured_kw)
      return read_power(of(term.quantity), *newest);
    if (term.kind == Kind::value)
      return Reading{.value = newest->value, .suspect = newest->suspect, .estimated = newest->estimated};
    const auto points = slice(of(term.quantity), window_ending(time, term.window));
    const Tally window = tally(term.quantity, points);
    const auto figure = rolling_figure(term, window);
    if (!figure) return std::nullopt;
    const bool tainted =
        static_cast<double>(window.suspect) > tolerated_suspect_share * static_cast<double>(window.count);
    return Reading{.value = *figure,
                   .suspect = newest->suspect || tainted || rests_on_suspect_value(term, points, *figure),
                   .estimated = rests_on_estimates(term, points, window, *figure)};
  }
  // The report comes from the same sensor as the spectra, so it inherits the doubts about them.
  const Point* height = newest_at(of(Quantity::reported_hs_m), time, stale_after);
  const bool doubted = reported->suspect || (newest != nullptr && newest->suspect) ||
                       newest_at(failures, time, stale_after) != nullptr ||
                       (height != nullptr && height->value < min_hm0_m);
  return Reading{reported->value, doubted, true};
}

std::vector<Time> Observations::instants(const Condition& condition, Period period) const {
  std::set<Time> times;
  std::vector<Term> terms = terms_of(condition);
  const auto power = std::ranges::find(terms, Quantity::measured_kw, &Term::quantity);
  if (power != terms.end()) terms = {*power};
  for (const Term& term : terms) {
    for (const Point& point : slice(of(term.quantity), period)) times.insert(point.time);
    const auto substitute = stand_in(term);
    if (!substitute) continue;
    for (const Point& point : slice(of(*substitute), period)) {
      if (is_overtaken(newest_at(of(term.quantity), point.time, stale_after), point)) times.insert(point.time);
    }
  }
  return {times.begin(), times.end()};
}

std::set<Quantity> quantities_needed(const Condition& condition) {
  std::set<Quantity> needed;
  for (const Term& term : terms_of(condition)) {
    if (term.is_of_the_present()) continue;
    needed.insert(term.quantity);
    if (const auto substitute = stand_in(term)) needed.insert({*substitute, Quantity::reported_hs_m});
  }
  return needed;
}

Duration reach(const Condition& condition) {
  Duration longest = stale_after;
  for (const Term& term : terms_of(condition)) {
    if (!term.is_of_the_present()) longest = std::max(longest, term.window);
    if (term.quantity == Quantity::measured_kw) longest = std::max(longest, stale_after + power_lookback);
  }
  return longest;
}

}  // namespace buoyd
