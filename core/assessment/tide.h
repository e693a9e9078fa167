#pragma once

#include "assessment/averages.h"

/// Whether water level and current matter to the waves, as in the last manuscript of Dunkle (2021).
namespace buoyd {

/// A current above this should be part of a wave model.
constexpr double notable_current_m_s = 1.5;

struct TidalRange {
  double mean_m = 0;
  double lowest_m = 0;
  double highest_m = 0;
  std::optional<double> mean_daily_range_m;  ///< Over the days that are at least 90% observed.
};

/// The series must not be empty.
[[nodiscard]] TidalRange tidal_range(const Series& level_m);

/// The factor on wave height when the depth changes by `rise_m` and the flux of energy does not:
/// sqrt(cg(h) / cg(h + rise)). Nothing if the site falls dry.
[[nodiscard]] std::optional<double> shoaling_factor(double period_s, double depth_m, double rise_m);

/// Of the time.
[[nodiscard]] double share_above(const Series& series, double limit);

}  // namespace buoyd
