#include "windows/tracker.h"

#include <algorithm>

#include <fmt/format.h>

namespace buoyd {
namespace {

using Kind = WindowNews::Kind;

/// A chance must fall this far below the least, or this far below what was said, to be news.
constexpr double chance_slack = 0.1;
constexpr double chance_fall = 0.25;
/// A window that runs to the end of the forecast grows with every cycle, which matters only once its end is near.
constexpr Duration open_end_notice = 48h;

std::optional<Spell> best_overlap(const std::vector<Spell>& spells, const Spell& wanted) {
  const auto best = std::ranges::max_element(spells, {}, [&](const Spell& spell) { return spell.overlap(wanted); });
  return best != spells.end() && best->overlap(wanted) > 0s ? std::optional{*best} : std::nullopt;
}

/// Half of the allowance that alpha makes.
double slack_of(const Activity& activity) {
  return (1 - activity.alpha) / 2;
}

/// Whether `outer` covers `inner`, but for moves too small to announce.
bool covers(const Activity& activity, const Spell& outer, const Spell& inner) {
  return outer.start <= inner.start + activity.min_move && outer.end >= inner.end - activity.min_move;
}

/// Work that has begun needs only the rest of its time.
bool is_long_enough(const Activity& activity, const Window& window, const Spell& spell, Time now) {
  return spell.length() >= activity.duration || (window.spell.start <= now && spell.start <= now);
}

class Review {
 public:
  Review(const Activity& activity, std::vector<Window> windows, const PlannerInput& input)
      : activity_(activity),
        windows_(std::move(windows)),
        input_(input),
        now_(input.now),
        job_forecast_(input.job_forecast) {
    if (job_forecast_ == nullptr) return;

    plain_ = job_forecast_->spells(with_allowance(activity.when, activity.alpha));

    strict_ = job_forecast_->spells(with_allowance(activity.when, activity.alpha - slack_of(activity)));
  }

  std::vector<WindowNews> run() {
    for (Window& window : windows_) {
      if (!window.cancelled && window.spell.end > now_) review(window);
    }
    for (const Spell& spell : plain_) consider_opening(spell);
    return std::move(news_);
  }

 private:
  void tell(Kind kind, Window& window, std::string reason) {
    ++window.sequence;
    window.updated = now_;
    window.cancelled = kind == Kind::cancelled;
    window.buoy_silent = input_.workable_now == Truth::unknown;
    window.confirmed = !window.buoy_silent && now_ >= window.spell.start - activity_.confirm_before;
    if (job_forecast_ != nullptr) window.cycle = job_forecast_->outlooks().front().cycle;
    if (!window.cancelled) window.chance = chance_of(window.spell);
    news_.push_back({kind, window, std::move(reason)});
  }

  [[nodiscard]] Spell rest_of(const Spell& spell) const { return {std::max(spell.start, now_), spell.end}; }
  [[nodiscard]] std::optional<double> chance_of(const Spell& spell) const {
    return job_forecast_->chance(activity_.when, rest_of(spell));
  }
  [[nodiscard]] bool likely(const Spell& spell, double slack) const {
    return chance_of(spell).value_or(1) >= activity_.min_chance - slack;
  }

  void review(Window& window) {
    if (const std::string breach = input_.breach_in(window.spell); !breach.empty()) {
      window.broken = true;
      return tell(Kind::cancelled, window, "The buoy broke a limit inside it: " + breach + ".");
    }
    if (job_forecast_ == nullptr) return tell(Kind::cancelled, window, input_.why_no_forecast);
    if (!stands(window)) return;
    if (const auto longer = grown(window)) return move(window, *longer, "It has grown.");

    const auto chance = chance_of(window.spell);
    if (!likely(window.spell, chance_slack))
      return tell(Kind::cancelled, window, fmt::format("Its chance has fallen to {:.0f}%.", 100 * *chance));
    if (chance && window.chance && *chance <= *window.chance - chance_fall) {
      return tell(Kind::changed, window, fmt::format("Its chance has fallen from {:.0f}%.", 100 * *window.chance));
    }
    const bool silent = input_.workable_now == Truth::unknown;
    if (silent && !window.buoy_silent) return tell(Kind::changed, window, "");
    const bool due = now_ >= window.spell.start - activity_.confirm_before && !window.confirmed;
    if (!silent && (due || window.buoy_silent))
      tell(due ? Kind::confirmed : Kind::changed, window, due ? "" : "The buoy is back.");
  }

  /// False if it had to be moved or cancelled.
  bool stands(Window& window) {
    if (is_upheld(activity_, window, *job_forecast_, now_)) return true;
    const auto remaining = best_overlap(plain_, rest_of(window.spell));
    if (remaining && is_long_enough(activity_, window, *remaining, now_) && likely(*remaining, chance_slack)) {
      move(window, *remaining, "The forecast has moved it.");
    } else {
      tell(Kind::cancelled, window,
           input_.workable_now == Truth::no && window.spell.start < now_ + 3h
               ? "The sea at the buoy is still outside the limits."
               : "The forecast no longer has a long enough spell there.");
    }
    return false;
  }

  [[nodiscard]] std::optional<Spell> grown(const Window& window) const {
    const Spell rest = rest_of(window.spell);
    auto certain = best_overlap(strict_, rest);
    if (certain && certain->end >= job_forecast_->end() && rest.end > now_ + open_end_notice) certain->end = rest.end;
    const auto longer = best_overlap(plain_, rest);
    if (!certain || covers(activity_, rest, *certain) || !longer || !covers(activity_, *longer, rest) ||
        !likely(*longer, 0))
      return std::nullopt;
    return longer;
  }

  void move(Window& window, Spell spell, const std::string& reason) {
    if (window.spell.start <= now_ && spell.start <= now_) spell.start = window.spell.start;
    window.spell = spell;
    tell(Kind::changed, window, reason);
    for (Window& other : windows_) {
      if (&other == &window || other.cancelled || other.spell.overlap(rest_of(spell)) <= 0s ||
          !covers(activity_, spell, rest_of(other.spell)))
        continue;
      tell(Kind::cancelled, other, "It is now part of a longer window, which has been announced in its place.");
    }
  }

  void consider_opening(const Spell& spell) {
    const auto in_the_way = [&](const Window& window) {
      // After a breach the forecast is known to be wrong, until the buoy or a new cycle says otherwise.
      const bool discredited =
          window.broken && window.cycle == job_forecast_->outlooks().front().cycle && input_.workable_now != Truth::yes;
      return (!window.cancelled || discredited) && window.spell.overlap(spell) > 0s;
    };
    if (spell.length() < activity_.duration || spell.start > now_ + activity_.horizon) return;
    if (std::ranges::any_of(windows_, in_the_way) || !likely(spell, 0)) return;
    Window window;
    window.spell = spell;
    tell(Kind::opened, window, "");
  }

  const Activity& activity_;
  std::vector<Window> windows_;
  const PlannerInput& input_;
  Time now_;
  const JobForecast* job_forecast_;
  std::vector<Spell> plain_;

  std::vector<Spell> strict_;
  std::vector<WindowNews> news_;
};

}  // namespace

bool is_upheld(const Activity& activity, const Window& window, const JobForecast& job_forecast, Time now) {
  const Spell rest{std::max(window.spell.start, now), window.spell.end};
  const auto tolerated =
      best_overlap(job_forecast.spells(with_allowance(activity.when, activity.alpha + slack_of(activity))), rest);
  return tolerated && covers(activity, *tolerated, rest) && is_long_enough(activity, window, *tolerated, now);
}

std::vector<WindowNews> review_windows(const Activity& activity, std::vector<Window> announced,
                                       const PlannerInput& input) {
  return Review(activity, std::move(announced), input).run();
}

}  // namespace buoyd
