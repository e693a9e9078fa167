#pragma once

#include <functional>

#include "windows/buoy_check.h"
#include "windows/window.h"

namespace buoyd {

/// The forecasts that an activity is planned on, or why there are none.
struct ChosenForecasts {
  std::vector<CorrectedForecast> forecasts{};  ///< One for each limited quantity but the tide.
  std::string problem{};
};

/// Takes each quantity from the first of the models that has ever forecast it. If its newest cycle is stale or lacks
/// the quantity, there is no forecast: falling back on another model would let silence open a window.
[[nodiscard]] ChosenForecasts choose_forecasts(
    const Activity& activity, const std::vector<std::string>& models, Time now,
    const std::function<std::optional<CorrectedForecast>(const std::string& model, Quantity)>& newest_forecast);

struct PlannerInput {
  const Activity& activity;
  Time now;
  const WorkSite& site;
  const ChosenForecasts& chosen;
  const Series& tide;  ///< Predicted levels.
  /// At least the last day's, and back to each quantity's last good record. Later ones than `now` are not seen.
  const Observations& observations;
  std::vector<Window> announced{};
  bool has_had_chances = false;
  std::optional<Time> unblocked{};  ///< When the operator last lifted the buoy's block.
  bool lists_starts = true;         ///< Without this, the plan has no starts or windows, and only the same news.
};

struct Start {
  Time time;
  std::optional<double> chance{};
  std::optional<Obstacle> obstacle{};  ///< Nothing if it is workable.
};

/// A run of workable starts.
struct ListedWindow {
  Period starts;
  WindowChances chances{};
  std::vector<LimitValue> nearest_limits{};
  std::optional<Window> announced{};  ///< The part of it that stands announced.
  bool ends_with_forecast = false;
};

struct Plan {
  BuoyCheck buoy{};
  bool off_hours = false;  ///< It is now dark, or outside working hours.
  std::string problem{};   ///< Why there are no starts.
  Time forecast_end{};
  std::optional<Time> inside_until{};  ///< When the forecast next passes a true limit.
  std::size_t verified_paths = 0;      ///< Of the quantity that has fewest.
  std::vector<Start> starts{};         ///< Now, every hour, and the edges of the windows.
  std::vector<ListedWindow> windows{};
  std::vector<WindowNews> news{};
  std::vector<Window> standing{};  ///< The announced windows, once the news are told.
  bool has_chances = false;
  Time next_review{};  ///< Until then, nothing can change unless new data arrives.

  [[nodiscard]] Truth workable_now() const { return off_hours ? Truth::no : buoy.inside; }
};

/// Answers "if we leave at this hour, will the job get done?" and says what has changed in the announced windows.
/// It keeps these rules for any input:
///
///  1. No standing window has a start from which the forecast puts a step outside its true limit.
///  2. A buoy or a model that falls silent opens nothing, lengthens nothing and raises no chance.
///  3. While the buoy's newest record is outside a limit, nothing is confirmed and nothing starts within the hour.
///  4. A forecast that the buoy contradicts is not used.
///  5. A window is never shorter than its job.
///  6. A window without a fresh forecast is cancelled.
///  7. Nothing is seen before it arrived.
///  8. Scaling a model by a constant changes no chance.
[[nodiscard]] Plan plan_job(const PlannerInput& input);

}  // namespace buoyd
