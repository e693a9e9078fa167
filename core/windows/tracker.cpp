#include "windows/tracker.h"

#include <array>

namespace buoyd {

namespace {

using State = Window::State;
using Change = WindowNews::Change;
using Cause = WindowNews::Cause;

/// Where a window stands against its confirmation.
enum Confirmation : std::uint8_t { not_due, buoy_agrees, buoy_cannot_say, buoy_disagrees };

// clang-format off
constexpr std::array<std::array<State, 4>, 3> next_state{{
//                   not due             buoy agrees       buoy cannot say     buoy disagrees
/* tentative   */ {State::tentative,   State::confirmed, State::unconfirmed, State::unconfirmed},
/* confirmed   */ {State::tentative,   State::confirmed, State::unconfirmed, State::unconfirmed},
/* unconfirmed */ {State::unconfirmed, State::confirmed, State::unconfirmed, State::unconfirmed},
}};
// clang-format on

/// A job chance that falls this far below what was said is news, even above `min_chance`.
constexpr double notable_fall = 0.25;
/// A start whose chance is this far under `min_chance` is lost, however small the move.
constexpr double collapse = 0.2;
/// A gain waits until the window has had no message for this long; a large one, half as long.
constexpr Duration quiet_before_gain = 24h;
constexpr Duration large_gain = 24h;
/// A gain at a window's end waits until its last start is this near. A new window that is further off waits for other
/// news, or until no window has had any for a while.
constexpr Duration end_notice = 24h;
/// Starts this soon after a window mostly join it later.
constexpr Duration joining_gap = 12h;
/// Starts that have all passed before a boat could leave are listed, but not announced.
constexpr Duration least_notice = 2h;
/// Older records inside a window were judged by earlier reviews.
constexpr Duration breach_memory = 24h;

class Review {
 public:
  Review(std::vector<Window> windows, const TrackerInput& input)
      : windows_(std::move(windows)),
        input_(input),
        activity_(input.activity),
        now_(input.now),
        options_(input.options) {
    last_start_ = floor_hour(now_ + activity_.horizon);
    Time reach = last_start_;
    for (const Window& window : windows_) {
      if (window.stands(now_)) reach = std::max(reach, window.starts(activity_).to);
    }
    if (options_ != nullptr) announceable_ = options_->announceable(reach);
  }

  std::vector<WindowNews> run() {
    std::ranges::stable_sort(windows_, {}, [](const Window& window) { return window.spell.start; });
    for (Window& window : windows_) {
      if (window.stands(now_)) review(window);
    }
    const StartRuns runs = intersect(announceable_, {{now_, last_start_}});
    for (const Period& starts : runs) {
      if (starts.from <= now_ + end_notice || !was_told_lately()) consider_opening(starts);
    }
    // Windows that could have waited go with other news, where they cost a person no message.
    if (std::ranges::any_of(news_, &WindowNews::is_for_people)) open_the_rest(runs);
    return std::move(news_);
  }

 private:
  [[nodiscard]] Spell spell_of(Period starts) const { return {starts.from, starts.to + activity_.duration()}; }
  [[nodiscard]] bool has_begun(const Window& window) const { return window.spell.start <= now_; }

  [[nodiscard]] bool was_told_lately() const {
    return std::ranges::any_of(windows_, [&](const Window& window) {
      return window.stands(now_) && now_ - window.updated < quiet_before_gain;
    });
  }

  void open_the_rest(const StartRuns& runs) {
    for (const Period& starts : runs) {
      const auto is_new = [&](const WindowNews& news) {
        return news.change == Change::opened && news.window.spell.start == starts.from;
      };
      // One that the horizon cuts short would only have to grow.
      if (starts.to < last_start_ && std::ranges::none_of(news_, is_new)) consider_opening(starts);
    }
  }

  [[nodiscard]] State state_for(const Window& window, Period starts) const {
    const Truth inside = input_.buoy.weather_inside;
    // Once no start is left, there is nothing more to confirm.
    if (starts.to < now_) return window.state;
    const bool stays_confirmed = window.state == State::confirmed && starts.from <= window.spell.start;
    if (stays_confirmed && inside == Truth::unknown && input_.buoy.merely_late && !input_.buoy.block)
      return State::confirmed;
    const bool is_due = stays_confirmed || now_ >= starts.from - activity_.confirm_before;
    const Confirmation confirmation = !is_due                ? not_due
                                      : inside == Truth::yes ? buoy_agrees
                                      : inside == Truth::no  ? buoy_disagrees
                                                             : buoy_cannot_say;
    return next_state[std::size_t(window.state)][confirmation];
  }

  void record(WindowNews news, Window& window) {
    ++window.sequence;
    window.updated = now_;
    window.buoy_silent = input_.buoy.weather_inside == Truth::unknown;
    if (options_ != nullptr) window.cycle = input_.cycle;
    news.window = window;
    news_.push_back(std::move(news));
  }

  /// Gives a window that goes on standing its new starts, state and chances.
  void tell(WindowNews news, Window& window, Period starts) {
    news.before = window;
    window.state = news.change == Change::postponed ? State::unconfirmed : state_for(window, starts);
    window.spell = spell_of(starts);
    window.unconfirmed_since =
        window.state == State::unconfirmed ? std::optional{window.unconfirmed_since.value_or(now_)} : std::nullopt;
    if (starts.to >= now_) window.chances = options_->chances_of(starts);
    news.nearest_limits = options_->job().nearest_limits(starts);
    news.reaches_horizon = starts.to == last_start_;
    record(std::move(news), window);
    if (starts.from < news_.back().before.spell.start || window.spell.end > news_.back().before.spell.end)
      merge_into(window);
  }

  void end(WindowNews news, Window& window, State state) {
    news.before = window;
    window.state = state;
    record(std::move(news), window);
  }

  void cancel(Window& window, Cause cause, std::optional<Obstacle> obstacle = {}) {
    end({Change::cancelled, cause, {}, {}, std::move(obstacle)}, window, State::cancelled);
  }

  void merge_into(const Window& grown) {
    const Period starts = grown.starts(activity_);
    for (Window& other : windows_) {
      const Period own = other.starts(activity_);
      if (&other == &grown || !other.stands(now_) || !starts.contains(own.from) || !starts.contains(own.to)) continue;
      other.merged_into = grown.id;
      end({Change::merged}, other, State::merged);
    }
  }

  void review(Window& window) {
    const Period starts = window.starts(activity_);
    if (starts.to < starts.from) return cancel(window, Cause::too_short);
    if (const auto breach = breach_in(window)) return end_by_breach(window, *breach);
    if (options_ == nullptr) return cancel(window, Cause::unwatched);
    if (input_.buoy.contradiction) return cancel(window, Cause::contradiction);
    const auto chance = options_->lowest_chance(starts);
    if (auto loss = loss_in(window, chance))
      return window.spell.start < now_ ? cut_short(window, *loss) : move(window, *loss);
    if (!has_begun(window) && input_.buoy.block && starts.from <= now_ + blocked_for) return postpone(window);
    if (chance && window.chances.job && *chance <= *window.chances.job - notable_fall)
      return tell({Change::less_likely, Cause::chance}, window, starts);
    if (const auto longer = growth_of(window)) return tell({Change::grown}, window, *longer);
    if (state_for(window, starts) != window.state) tell({Change::confirmation}, window, starts);
  }

  [[nodiscard]] std::optional<LimitValue> breach_in(const Window& window) const {
    if (!has_begun(window)) return std::nullopt;
    const Period starts = window.starts(activity_);
    if (auto breach = first_breach(activity_, input_.observations, starts, now_ - breach_memory, now_)) return breach;
    // The record may be from just before the start, or outside the limit of a step that is still to come.
    const auto& block = input_.buoy.block;
    return block && now_ < starts.to + activity_.span_of(block->step).end ? block : std::nullopt;
  }

  void end_by_breach(Window& window, const LimitValue& breach) {
    const Obstacle obstacle{Obstacle::Kind::buoy, breach};
    window.broken = true;
    if (breach.time < window.spell.start + activity_.duration()) return cancel(window, Cause::buoy, obstacle);
    const Window before = window;
    window.spell.end = breach.time;
    end({Change::closed, Cause::buoy, {}, {}, obstacle}, window, State::closed);
    news_.back().before = before;
  }

  /// The first start that is lost, and to what.
  [[nodiscard]] std::optional<WindowNews> loss_in(const Window& window, std::optional<double> lowest_chance) const {
    const Period starts = window.starts(activity_);
    const auto first_outside = [&](const StartRuns& runs, Period wanted) -> std::optional<Time> {
      const Period* run = run_holding(runs, wanted.from);
      if (run != nullptr && run->to >= wanted.to) return std::nullopt;
      return run == nullptr ? wanted.from : next_start(run->to, wanted);
    };
    const auto loss_at = [&](Time start, Allowance allowance) {
      auto obstacle = options_->job().obstacle_to(start, allowance);
      return WindowNews{Change::moved, obstacle ? Cause::forecast : Cause::chance, {}, {}, std::move(obstacle)};
    };
    if (const auto lost = first_outside(options_->job().workable_starts(Allowance::none), starts))
      return loss_at(*lost, Allowance::none);

    const Period ahead{std::max(starts.from, now_), starts.to};
    if (ahead.from > ahead.to) return std::nullopt;
    const StartRuns tolerable = options_->tolerable(ahead, window.chances.job || window.chances.whole);
    Duration doubtful = ahead.to - ahead.from;
    for (const Period& run : tolerable) doubtful -= run.to - run.from;
    const bool has_collapsed = lowest_chance && *lowest_chance < activity_.min_chance - collapse;
    if (!has_collapsed && doubtful <= activity_.min_move && (!tolerable.empty() || has_begun(window)))
      return std::nullopt;
    return loss_at(first_outside(tolerable, ahead).value_or(ahead.from), Allowance::half);
  }

  /// The announceable starts that overlap the window most, without those that another window holds.
  [[nodiscard]] std::optional<Period> best_overlap(const Window& window) const {
    std::optional<Period> best;
    for (Period run : intersect(announceable_, {{now_, std::max(last_start_, window.starts(activity_).to)}})) {
      for (const Window& other : windows_) {
        const Period theirs = other.starts(activity_);
        if (&other == &window || !other.stands(now_)) continue;
        if (other.spell.start < window.spell.start) run.from = std::max(run.from, floor_hour(theirs.to) + 1h);
        const bool would_merge = run.contains(theirs.from) && run.contains(theirs.to);
        if (other.spell.start > window.spell.start && !would_merge)
          run.to = std::min(run.to, ceil_hour(theirs.from) - 1h);
      }
      const Duration least = best ? spell_of(*best).overlap(window.spell) : 0s;
      if (run.from <= run.to && spell_of(run).overlap(window.spell) > least) best = run;
    }
    return best;
  }

  void move(Window& window, const WindowNews& loss) {
    const auto remaining = best_overlap(window);
    remaining ? tell(loss, window, *remaining) : cancel(window, loss.cause, loss.obstacle);
  }

  /// A boat may have left at any start that has passed, so those go only if a true limit takes them.
  void cut_short(Window& window, const WindowNews& loss) {
    const Period starts = window.starts(activity_);
    const StartRuns inside = options_->job().workable_starts(Allowance::none);
    const Period* kept = run_holding(inside, starts.from);
    if (kept == nullptr) return cancel(window, loss.cause, loss.obstacle);
    const Period* ahead = run_holding(announceable_, now_);
    const Time last =
        std::min({starts.to, kept->to, ahead != nullptr ? ahead->to : std::max(starts.from, floor_hour(now_ - 1s))});
    if (last + activity_.duration() > now_) return tell(loss, window, {starts.from, last});
    const Window before = window;
    window.spell.end = now_;
    end({Change::closed, loss.cause, {}, {}, loss.obstacle}, window, State::closed);
    news_.back().before = before;
  }

  /// By as long as it has already waited, so that a sea which stays up causes few messages.
  void postpone(Window& window) {
    const Period starts = window.starts(activity_);
    const Obstacle obstacle{Obstacle::Kind::buoy, *input_.buoy.block};
    if (starts.to < options_->earliest()) return cancel(window, Cause::buoy, obstacle);
    const Time later = ceil_hour(options_->earliest() + (now_ - window.unconfirmed_since.value_or(now_)));
    tell({Change::postponed, Cause::buoy, {}, {}, obstacle}, window, {std::min(later, starts.to), starts.to});
  }

  [[nodiscard]] std::optional<Period> growth_of(const Window& window) const {
    const Period starts = window.starts(activity_);
    const auto run = best_overlap(window);
    if (!run || run->to < starts.from || run->from > starts.to || starts.to < now_) return std::nullopt;
    const Period longer{std::min(run->from, starts.from), std::max(run->to, starts.to)};
    const Duration least = window.state == State::unconfirmed ? 0s : activity_.min_move;
    const bool earlier = starts.from - longer.from > least;
    const bool later = longer.to - starts.to > activity_.min_move;
    if (!earlier && !later) return std::nullopt;
    const bool gets_confirmed = window.state != State::confirmed && state_for(window, longer) == State::confirmed;
    const Duration gain = (longer.to - longer.from) - (starts.to - starts.from);
    const bool is_quiet = now_ - window.updated >= (gain >= large_gain ? quiet_before_gain / 2 : quiet_before_gain);
    const bool matters = (earlier && longer.from <= now_ + end_notice) || (later && starts.to <= now_ + end_notice);
    const bool runs_out = later && starts.to <= now_ + activity_.confirm_before;
    // The window's own news takes any gain with it.
    if (gets_confirmed || runs_out || (is_quiet && matters) || state_for(window, starts) != window.state) return longer;
    return std::nullopt;
  }

  void consider_opening(Period starts) {
    const Spell spell = spell_of(starts);
    const auto is_in_the_way = [&](const Window& window) {
      const Period own = window.starts(activity_);
      // Starts that may yet join the window wait until they are near.
      const Time held_to = starts.from > now_ + end_notice ? window.spell.end + joining_gap : own.to;
      if (window.stands(now_)) return own.from <= starts.to && starts.from <= held_to;
      // After a breach the forecast is known to be wrong, until the buoy or a new cycle says otherwise.
      return window.broken && window.cycle == input_.cycle && input_.buoy.weather_inside != Truth::yes &&
             window.spell.overlap(spell) > 0s;
    };
    // Starts that only the buoy holds back would be postponed again and again.
    const bool waits_for_buoy = input_.buoy.block && starts.from == options_->earliest();
    const bool passes_at_once = starts.from == now_ && starts.to < now_ + least_notice;
    if (waits_for_buoy || passes_at_once || std::ranges::any_of(windows_, is_in_the_way)) return;
    Window window;
    window.spell = spell;
    tell({Change::opened}, window, starts);
  }

  std::vector<Window> windows_;
  const TrackerInput& input_;
  const Activity& activity_;
  Time now_;
  const StartOptions* options_;
  Time last_start_;
  StartRuns announceable_;
  std::vector<WindowNews> news_;
};

}  // namespace

std::vector<WindowNews> track_windows(std::vector<Window> announced, const TrackerInput& input) {
  return Review(std::move(announced), input).run();
}

}  // namespace buoyd
