#include "monitor/observations.h"

#include "monitor/rolling.h"

namespace buoyd {
namespace {

using Kind = Term::Kind;

std::optional<Quantity> stand_in(const Term& term) {
  return term.kind == Kind::value ? reported_counterpart(term.quantity) : std::nullopt;
}

std::optional<double> rolling_figure(const Term& term, const Tally& window) {
  if (coverage(window, term.window) < least_coverage) return std::nullopt;
  if (term.kind == Kind::min) return window.min;
  if (term.kind == Kind::max) return window.max;
  if (term.kind == Kind::energy) return window.sum;
  return mean(term.quantity, window);
}

}  // namespace

const Series& Observations::of(Quantity quantity) const {
  static const Series none;
  const auto found = series.find(quantity);
  return found == series.end() ? none : found->second;
}

std::optional<Reading> Observations::read(const Term& term, Time time) const {
  if (const Point* newest = newest_at(of(term.quantity), time, stale_after)) {
    if (term.kind == Kind::value) return Reading{newest->value, newest->suspect};
    const auto figure =
        rolling_figure(term, tally(term.quantity, slice(of(term.quantity), window_ending(time, term.window))));
    return figure ? std::optional{Reading{*figure, newest->suspect}} : std::nullopt;
  }
  const auto substitute = stand_in(term);
  const Point* reported = substitute ? newest_at(of(*substitute), time, stale_after) : nullptr;
  if (reported == nullptr) return std::nullopt;
  // The report comes from the same sensor as the spectra, so it inherits the doubts about them.
  const Point* height = newest_at(of(Quantity::reported_hs_m), time, stale_after);
  const bool doubted =
      newest_at(failures, time, stale_after) != nullptr || (height != nullptr && height->value < min_hm0_m);
  return Reading{reported->value, doubted, true};
}

std::vector<Time> Observations::instants(const Condition& condition, Period period) const {
  std::set<Time> times;
  for (const Comparison& comparison : condition) {
    const Term& term = comparison.term;
    for (const Point& point : slice(of(term.quantity), period)) times.insert(point.time);
    const auto substitute = stand_in(term);
    if (!substitute) continue;
    for (const Point& point : slice(of(*substitute), period)) {
      if (newest_at(of(term.quantity), point.time, stale_after) == nullptr) times.insert(point.time);
    }
  }
  return {times.begin(), times.end()};
}

std::set<Quantity> quantities_needed(const Condition& condition) {
  std::set<Quantity> needed;
  for (const Comparison& comparison : condition) {
    if (comparison.term.is_of_the_present()) continue;
    needed.insert(comparison.term.quantity);
    if (const auto substitute = stand_in(comparison.term)) needed.insert({*substitute, Quantity::reported_hs_m});
  }
  return needed;
}

Duration reach(const Condition& condition) {
  Duration longest = stale_after;
  for (const Comparison& comparison : condition) {
    if (!comparison.term.is_of_the_present()) longest = std::max(longest, comparison.term.window);
  }
  return longest;
}

}  // namespace buoyd
