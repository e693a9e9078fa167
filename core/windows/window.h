#pragma once

#include <optional>
#include <string>

#include "windows/job_forecast.h"

namespace buoyd {

/// A run of starts, with its chances. All are nothing while there is too little history.
struct WindowChances {
  std::optional<double> whole{};     ///< That every start in it would succeed.
  std::optional<double> job{};       ///< The lowest job chance among its starts.
  std::optional<double> best{};      ///< The highest,
  std::optional<Time> best_start{};  ///< and the first start that has it.
};

/// A window as it was last announced.
struct Window {
  enum class State : std::uint8_t {
    tentative,    ///< Its confirmation is not due yet.
    confirmed,    ///< The buoy agreed shortly before its start.
    unconfirmed,  ///< Confirmation was due and could not be given.
    closed,       ///< It ended early, after a job could have been done.
    merged,       ///< It is now part of another.
    cancelled,
  };
  std::string id{};
  Spell spell{};  ///< From its first start to the end of a job begun at its last.
  State state = State::tentative;
  WindowChances chances{};
  std::optional<Time> unconfirmed_since{};
  std::string merged_into{};
  bool buoy_silent = false;   ///< At its last message, the buoy could not vouch for it.
  bool broken = false;        ///< The buoy broke a limit inside it.
  std::int64_t sequence = 0;  ///< Counts its messages.
  Time updated{};
  Time cycle{};  ///< Of the forecast that the last message rested on.

  [[nodiscard]] bool is_withdrawn() const { return state == State::merged || state == State::cancelled; }
  [[nodiscard]] bool stands(Time now) const { return !is_withdrawn() && state != State::closed && spell.end > now; }
  [[nodiscard]] Period starts(const Activity& activity) const { return {spell.start, spell.end - activity.duration()}; }
};

/// Something that has to be told about a window.
struct WindowNews {
  enum class Change : std::uint8_t {
    opened,
    grown,
    moved,      ///< The forecast has taken some of its starts.
    postponed,  ///< The buoy is outside a limit, and its start was within the hour.
    less_likely,
    confirmation,  ///< Only its state has changed.
    closed,
    merged,
    cancelled,
  };
  enum class Cause : std::uint8_t { none, forecast, chance, buoy, contradiction, unwatched, too_short };

  Change change;
  Cause cause = Cause::none;
  Window window{};  ///< As it now stands. A new one has no id yet.
  Window before{};
  std::optional<Obstacle> obstacle{};  ///< What took its starts.
  std::vector<LimitValue> nearest_limits{};
  bool reaches_horizon = false;

  /// People who heard of the window must hear this, whatever else holds messages back.
  [[nodiscard]] bool is_loss() const;
  /// To people, a merge is the other window's growth, and a window that awaits its confirmation just goes on waiting.
  [[nodiscard]] bool is_for_people() const;
};

}  // namespace buoyd
