#pragma once

#include <optional>
#include <span>
#include <vector>

#include "assessment/return_level.h"
#include "base/storms.h"

namespace buoyd {

/// Storms that come at random times, with peaks from the generalised Pareto distribution,
/// F(x) = 1 - (1 + shape (x - threshold) / scale)^(-1 / shape). A negative shape gives it an upper end.
struct ParetoStorms {
  double threshold = 0;
  double per_year = 1;
  double scale = 1;
  double shape = 0;

  /// Passed by one storm in so many years, on average.
  [[nodiscard]] double level(double years) const;
};

constexpr std::size_t least_fitted_storms = 20;

/// Return levels from the peaks over a threshold (Coles 2001, chapter 4), by maximum likelihood. Their intervals
/// allow for the error in the rate of storms too.
struct StormPeaks {
  double threshold = 0;
  double observed_years = 0;  ///< Gaps do not count.
  std::vector<Storm> storms;
  /// Nothing with under 20 storms, or if the search does not converge or ends at a shape of -1 or 1.
  std::optional<ParetoStorms> fit;
  std::vector<ReturnLevel> levels;  ///< For those periods over the shortest and up to the longest.

  [[nodiscard]] double per_year() const { return static_cast<double>(storms.size()) / observed_years; }
  /// The mean time between storms, whose level is the threshold.
  [[nodiscard]] double shortest_years() const { return 1 / per_year(); }
  [[nodiscard]] double longest_years() const { return longest_period_ratio * observed_years; }
};

/// The 99th percentile of the observed time. The series must not be empty, here and below.
[[nodiscard]] double default_threshold(const Series& series);

[[nodiscard]] StormPeaks peaks_over(const Series& series, double threshold, std::span<const double> return_years);

/// The same fit over other thresholds, which shows how much a level depends on the choice. They rise in even steps from
/// the 95th percentile, or from the chosen one if that is lower, until 20 storms are left. The chosen one is among
/// them. Those that give no level are left out.
[[nodiscard]] std::vector<StormPeaks> peaks_by_threshold(const Series& series, double chosen, double return_years);

}  // namespace buoyd
