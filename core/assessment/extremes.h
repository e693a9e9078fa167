#pragma once

#include "assessment/averages.h"
#include "assessment/return_level.h"

namespace buoyd {

/// The generalised extreme value distribution, F(x) = exp(-(1 + shape (x - location) / scale)^(-1 / shape)).
/// A negative shape gives it an upper end.
struct Gev {
  double location = 0;
  double scale = 1;
  double shape = 0;

  /// Exceeded once in so many blocks, on average.
  [[nodiscard]] double level(double blocks) const;
};

/// By maximum likelihood. Nothing if the search does not converge, or ends at a shape of -1 or 1, where the likelihood
/// has no proper maximum or the distribution no mean.
[[nodiscard]] std::optional<Gev> fit_gev(std::span<const double> maxima);

/// `fit` is that of the maxima. The period must hold at least two blocks.
[[nodiscard]] ReturnLevel return_level(const Gev& fit, std::span<const double> maxima, double years,
                                       double blocks_per_year);

constexpr std::size_t least_extreme_years = 10;
constexpr std::size_t least_extreme_days = 30;

/// Return levels after RE Vision (2010), from the maxima of calendar years that are at least half observed; or of
/// such days, where there are under ten such years.
struct Extremes {
  std::size_t years = 0;  ///< Those at least half observed.
  bool daily = false;
  std::vector<double> maxima;  ///< Rising.
  Point largest;               ///< Of the whole series, whether or not its year counts.
  bool largest_left_out = false;
  std::optional<Gev> fit;           ///< Nothing with under 30 daily maxima too.
  std::vector<ReturnLevel> levels;  ///< For those periods that lie between the shortest and the longest.

  [[nodiscard]] double blocks_per_year() const { return daily ? hours_per_year / 24 : 1; }
  /// The maximum of every block passes the level of one block, so that has no value.
  [[nodiscard]] double shortest_years() const { return 2 / blocks_per_year(); }
  /// Ten times the years, and never under 100.
  [[nodiscard]] double longest_years() const;
};

/// The series must not be empty.
[[nodiscard]] Extremes extremes_of(const Series& series, std::span<const double> return_years);

}  // namespace buoyd
