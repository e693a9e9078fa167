#pragma once

#include "forecast/corrected_forecast.h"
#include "windows/spells.h"

namespace buoyd {

/// How much of alpha's allowance is applied to the limits.
enum class Allowance : std::uint8_t { full, half, none };

/// Why a start is not workable.
struct Obstacle {
  enum class Kind : std::uint8_t {
    limit,        ///< The forecast is outside a limit, or its allowance.
    no_forecast,  ///< The forecast has no value for a limit.
    darkness,
    off_hours,
    buoy,          ///< The buoy's newest record is outside a limit.
    contradicted,  ///< The buoy contradicts the forecast.
  };
  Kind kind = Kind::limit;
  LimitValue at{};  ///< Always the step and time; for a limit also which, and the value.
};

/// Holds an activity's steps against the forecasts, the tide, daylight and working hours. A forecast hour stands for
/// itself up to the next, a missing value is never workable, and time that has passed is taken to have been workable.
class JobForecast {
 public:
  /// There is a forecast for each limited quantity but the tide. Nothing after `until` is looked at.
  JobForecast(const Activity& activity, std::span<const CorrectedForecast> forecasts, const Series& tide,
              const WorkSite& site, Time now, Time until);

  /// The last time for which every quantity is forecast.
  [[nodiscard]] Time end() const { return end_; }
  [[nodiscard]] StartRuns workable_starts(Allowance allowance) const;
  /// The starts that the tide allows.
  [[nodiscard]] StartRuns tide_starts() const;
  /// The first thing in the job's way, if there is any.
  [[nodiscard]] std::optional<Obstacle> obstacle_to(Time start, Allowance allowance) const;
  /// For each limit, its worst value in any job from these starts; the tightest first.
  [[nodiscard]] std::vector<LimitValue> nearest_limits(Period starts) const;
  /// Until when every limit of every step holds without allowance; now, if one does not.
  [[nodiscard]] Time all_limits_hold_to() const;

 private:
  /// Something that must hold throughout one step.
  struct Requirement {
    std::size_t step;
    Obstacle::Kind kind;
    const Comparison* limit = nullptr;
    Series values{};                             ///< The forecast for a limit.
    std::array<std::vector<Spell>, 3> spells{};  ///< By allowance.
  };
  void add_forecast_limit(std::size_t step, const Comparison& limit, const CorrectedForecast& forecast);
  void add_exact(Requirement requirement, const std::vector<Spell>& spells);

  const Activity& activity_;
  Time now_;
  Time end_;
  std::vector<Requirement> requirements_;
};

/// The forecast of a quantity, which must be among them.
[[nodiscard]] const CorrectedForecast& forecast_of(std::span<const CorrectedForecast> forecasts, Quantity quantity);

}  // namespace buoyd
