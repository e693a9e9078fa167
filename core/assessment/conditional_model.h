#pragma once

#include <array>
#include <optional>
#include <span>

#include "assessment/contours.h"

namespace buoyd {

/// The joint distribution of Hm0 and Te in the form that DNV-RP-C205 describes for a height and a period.
/// Hm0 is Weibull: F(h) = 1 - exp(-((h - location) / scale)^shape).
/// Given Hm0, ln Te is normal, with the mean a0 + a1 h^a2 and the deviation b0 + b1 exp(b2 h).
struct ConditionalModel {
  double location_m = 0;  ///< The model has no lower seas, so any that were observed lie outside every contour.
  double scale_m = 1;
  double shape = 1;
  std::array<double, 3> a{};
  std::array<double, 3> b{};
  double least_deviation = 0;  ///< The smallest of the bins, below which the curve is not followed.

  /// Exceeded for this share of the time.
  [[nodiscard]] double height_m(double share) const;
  [[nodiscard]] double log_period_mean(double hm0_m) const;
  [[nodiscard]] double log_period_deviation(double hm0_m) const;

  [[nodiscard]] ContourPoint sea_at(NormalPoint normal) const;
  [[nodiscard]] NormalPoint normal_at(ContourPoint sea) const;
};

/// By least squares, in a way that lets the few storms count as much as the many ordinary seas. Maximum likelihood and
/// moments follow the ordinary seas, and can put the 50-year height under one that was observed.
///
/// The Weibull distribution is fitted to 100 quantiles, evenly spaced in the logarithm of the share of time above them,
/// out to the height that ten records or ten hours exceed. The period's curves are fitted to bins of height: each is at
/// least a twentieth of the range wide, and holds at least 30 seas.
///
/// Nothing with under 1,000 seas, or seas that hardly vary.
[[nodiscard]] std::optional<ConditionalModel> fit_conditional_model(std::span<const BulkSeaState> seas);

}  // namespace buoyd
