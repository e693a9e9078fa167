#pragma once

#include "forecast/forecast_archive.h"
#include "windows/planner.h"

namespace buoyd {

/// A backtest asks so long after each cycle, about starts at each step up to the last.
constexpr Duration asked_after = 6h;
constexpr Duration asked_step = 3h;
constexpr Duration asked_ahead = 72h;

/// Yes if every record from the first start to the end of the last, both included, is inside the limits of the steps
/// that it can fall in. Unknown if a limit has no record for more than three hours of that; a suspect record inside a
/// limit is no record.
[[nodiscard]] Truth job_held(const Activity& activity, const Observations& observations, Period starts);

/// A start that the planner gave a chance, and that the buoy then verified.
struct ScoredJob {
  Time asked;
  Time start;
  double chance;
  bool held;
  bool workable;           ///< With the activity's own alpha.
  double raw_alpha;        ///< The raw forecast is inside the limits for any alpha above this.
  double corrected_alpha;  ///< The same for the corrected forecast; infinite if no alpha would make it workable.
};

struct ScoredWindow {
  Time asked;
  Spell spell;
  double chance;
  bool held;
};

struct BacktestInput {
  const Activity& activity;
  const WorkSite& site;
  std::vector<std::string> models;
  /// The same archive for the same arguments.
  std::function<ForecastArchive&(const std::string& model, Quantity)> archive_of;
  const Series& tide;
  const Observations& observations;
  Period period;  ///< In which it asks.
  Time now;       ///< Nothing later is scored.
  /// Called after each review that has news.
  std::function<void(const Plan&, const ChosenForecasts&, Time)> on_news = nullptr;
};

struct Backtest {
  std::vector<ScoredJob> jobs;
  std::vector<ScoredWindow> windows;  ///< All that were listed when it asked.
  std::size_t cycles = 0;
  std::size_t most_paths = 0;
  std::size_t unverified_jobs = 0;  ///< They had a chance, but too few records.
  std::string problem;              ///< The last reason for having no forecast.
  std::size_t messages = 0;         ///< To a person.
  std::size_t webhook_messages = 0;
  Duration watched{};  ///< The time with a fresh forecast and fresh records, over which those are counted.
};

/// Replays the cycles and records through the planner, as the daemon would have seen them: it reviews the windows at
/// each record and each cycle's arrival, and whenever time alone could change them.
[[nodiscard]] Backtest run_backtest(const BacktestInput& input);

}  // namespace buoyd
