#include "rules/alert.h"

#include <algorithm>

#include "rules/observations.h"

namespace buoyd {

Condition Rule::all_comparisons() const {
  Condition all = when;
  all.insert(all.end(), clear.begin(), clear.end());
  return all;
}

bool RuleEvaluation::clears(Truth when, const Reader& read) const {
  const Reader trusted = trusted_only(read);
  if (rule_.clear.empty()) return evaluate(rule_.when, trusted) == Truth::no;
  return when != Truth::yes && evaluate(rule_.clear, trusted) == Truth::yes;
}

void RuleEvaluation::change(Time time, const Reader& read) {
  state_.firing = !state_.firing;
  state_.changed = time;
  state_.pending_since.reset();
  ++state_.changes;
  const Condition& cause = state_.firing || rule_.clear.empty() ? rule_.when : rule_.clear;
  state_.detail = describe_readings(cause, read);
  const auto first = read(cause.front().term);
  state_.value = first ? std::optional{first->value} : std::nullopt;

  // The end of an alert is no news to those who never heard of it.
  const bool is_news = now_ - time <= stale_after && (state_.firing || state_.announced_firing);
  if (is_news) state_.announced_firing = state_.firing;
  changes_.push_back({state_, is_news});
}

void RuleEvaluation::observe(Time time, const Reader& read) {
  // Nobody knows what the sea did during a gap, so the hold starts again after one.
  if (state_.evaluated && time - *state_.evaluated > stale_after) state_.pending_since.reset();
  state_.evaluated = time;

  const Truth when = evaluate(rule_.when, read);
  if (state_.firing) {
    if (clears(when, read)) change(time, read);
  } else if (when == Truth::yes) {
    // A hold that began by a clock that was fast must not last longer for that.
    state_.pending_since = std::min(state_.pending_since.value_or(time), time);
    if (time - *state_.pending_since >= rule_.hold) change(time, read);
  } else {
    state_.pending_since.reset();
  }
  const bool holds = state_.firing ? when != Truth::unknown : evaluate(rule_.when, trusted_only(read)) == Truth::no;
  const bool is_before_change = !state_.firing && state_.changed > time;
  confirmed_ = holds && now_ - time <= stale_after && !is_before_change;
}

std::vector<AlertChange> RuleEvaluation::finish() {
  const bool last_is_untold = !changes_.empty() && !changes_.back().announce && state_.firing;
  if (confirmed_ && (state_.firing != state_.announced_firing || last_is_untold)) {
    state_.announced_firing = state_.firing;
    if (!changes_.empty()) changes_.pop_back();
    changes_.push_back({state_, true});
  }
  return std::move(changes_);
}

}  // namespace buoyd
