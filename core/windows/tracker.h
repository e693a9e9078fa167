#pragma once

#include "windows/spells.h"

namespace buoyd {

/// A window as it was last announced.
struct Window {
  std::string id;
  Spell spell;
  std::optional<double> chance;
  bool cancelled = false;
  bool confirmed = false;     ///< It has been upheld shortly before its start.
  bool buoy_silent = false;   ///< People have been told that the buoy cannot vouch for it.
  bool broken = false;        ///< The buoy broke a limit inside it.
  std::int64_t sequence = 0;  ///< Counts its messages.
  Time updated;
  Time cycle;  ///< Of the forecast that the last message rested on.
};

/// What is known at the moment of a review.
struct PlannerInput {
  Time now;
  const JobForecast* job_forecast = nullptr;  ///< Null if the forecast is stale or cannot be evaluated,
  std::string why_no_forecast;                ///< for this reason.
  Truth workable_now = Truth::unknown;

  /// The readings of an observation inside the spell that broke a limit, or empty.
  std::function<std::string(const Spell&)> breach_in;
};

struct WindowNews {
  enum class Kind : std::uint8_t { opened, changed, confirmed, cancelled };
  Kind kind;
  Window window;  ///< As it now stands. A new one has no id yet.
  std::string reason;
};

/// Holds the announced windows against the present forecast and buoy, and says what has to be told.
///
/// A window opens on the limits with alpha. It then stands for as long as it holds with half of that allowance, and
/// grows only where it holds with as much again, so a forecast that merely jitters says nothing new.
[[nodiscard]] std::vector<WindowNews> review_windows(const Activity& activity, std::vector<Window> announced,
                                                     const PlannerInput& input);

/// Whether the forecast still upholds what is left of an announced window.
[[nodiscard]] bool is_upheld(const Activity& activity, const Window& window, const JobForecast& job_forecast, Time now);

}  // namespace buoyd
