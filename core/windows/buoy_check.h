#pragma once

#include "rules/observations.h"
#include "windows/job_forecast.h"

namespace buoyd {

/// The buoy reads more than twice what the forecast has, after its lasting bias is removed, and is outside a limit.
struct Contradiction {
  enum class Cause : std::uint8_t { units, cold_start, wrong_point };
  std::string model;
  LimitValue measured;
  double forecast = 0;
  Cause likely_cause = Cause::wrong_point;
};

/// What the buoy says of an activity's limits.
struct BuoyCheck {
  /// Whether fresh, good records are inside every limit. Suspect ones can say no, but never yes.
  Truth inside = Truth::unknown;
  /// The same without limits on the tide, which say nothing of a start some hours off.
  Truth weather_inside = Truth::unknown;
  std::optional<Time> measured{};          ///< When the oldest of the fresh readings was.
  std::optional<LimitValue> nearest{};     ///< Of the fresh readings, the one nearest to its limit or furthest past it.
  std::optional<Comparison> unmeasured{};  ///< The first limit without a fresh, good reading,
  bool suspect = false;                    ///< and whether that is because its reading is suspect.
  bool estimated = false;                  ///< Or because it is an estimate, and too near the limit.
  bool merely_late = false;                ///< Every limit had a good reading not long ago, and none is suspect.
  /// The newest record outside a limit, however old, unless a good record or the operator has lifted it since. A water
  /// level blocks only while it is fresh and the tide's predictions are inside the limit, as in a surge.
  std::optional<LimitValue> block{};
  std::optional<Contradiction> contradiction{};
};

/// `unblocked` is when the operator last lifted a block. That takes effect once the record is stale.
[[nodiscard]] BuoyCheck check_buoy(const Activity& activity, const Observations& observations,
                                   std::span<const CorrectedForecast> forecasts, const Series& tide,
                                   std::optional<Time> unblocked, Time now);

/// The first record, from `since` up to now, that breaks a limit while a job from one of the starts needs it to hold.
[[nodiscard]] std::optional<LimitValue> first_breach(const Activity& activity, const Observations& observations,
                                                     Period starts, Time since, Time now);

}  // namespace buoyd
