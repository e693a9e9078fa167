#pragma once

#include <cstdint>
#include <memory>

#include "forecast/hourly_forecast.h"

namespace buoyd {

/// It takes so many past cycles, verified by the buoy, to correct a forecast or to give a chance.
constexpr std::size_t least_paths = 60;

/// Errors are learnt for each hour of the first five days, and then for every third hour up to the sixteenth day.
namespace learnt_leads {
constexpr std::size_t hourly_to = 120;
constexpr std::size_t count = hourly_to + (384 - hourly_to) / 3 + 1;

[[nodiscard]] constexpr std::size_t lead_at(std::size_t index) {
  return index <= hourly_to ? index : hourly_to + 3 * (index - hourly_to);
}
[[nodiscard]] constexpr std::size_t nearest_index(std::size_t lead) {
  return lead <= hourly_to ? lead : hourly_to + (lead - hourly_to + 1) / 3;
}
}  // namespace learnt_leads

/// Marks on a past cycle's path of errors, laid over today's forecast. They combine by `|`.
namespace path_mark {
constexpr std::uint8_t breaks_limit = 1;
constexpr std::uint8_t unverified = 2;
}  // namespace path_mark

/// What the past says of one lead of the newest cycle. Corrections and errors are on the error scale.
struct LeadFit {
  float correction = 0;
  float correction_as_last_measured = 0;  ///< Differs if the buoy was silent when the cycle arrived.
  float scale = 1;                        ///< Of today's errors, against the usual.
  float deviation = 0;                    ///< Of the residuals.
  /// For each path, what today's fit leaves of its error, over its own scale; 0 where it is unverified.
  /// Empty if there are too few paths.
  std::vector<float> residuals{};
  std::vector<std::uint8_t> marks{};
};

/// A cycle with all that had been learnt of its model when it arrived.
struct CycleFit {
  Quantity quantity = Quantity::hm0_m;
  std::shared_ptr<const HourlyForecast> forecast{};
  /// The forecast that was in force when the buoy last spoke before this cycle. May be null.
  std::shared_ptr<const HourlyForecast> earlier{};
  bool ever_forecast = false;  ///< Some cycle of the model, this or an earlier one, has the quantity.
  Time stale_after{};
  Time measured_to = earliest_time;  ///< The last hour of the buoy's that went into the fit.
  std::size_t verified_paths = 0;    ///< At the lead that has most.
  double bias = 0;                   ///< The lasting part of the correction; 0 with too few paths.
  std::vector<LeadFit> leads{};      ///< By learnt lead. Empty with too few paths.
  std::size_t first_fitted = 0;      ///< Earlier leads have passed before a cycle arrives, and borrow this one's fit.
  std::vector<Time> path_cycles{};
  double days_per_path = 1;  ///< Paths of one day share their weather, and count as one.
};

}  // namespace buoyd
