#pragma once

#include "assessment/averages.h"

namespace buoyd {

/// The shares at which a distribution is given.
inline constexpr std::array climate_shares{0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99};

struct Distribution {
  std::optional<double> mean;  ///< Long-term. Nothing for a month that no year has enough of.
  double deviation = 0;
  std::vector<double> quantiles;  ///< At `climate_shares`.

  /// One of `climate_shares`.
  [[nodiscard]] double at(double share) const;
};

struct BlockMean {
  Time start;
  double mean = 0;
  double coverage = 0;
};

/// One parameter through the year and over the years (Dunkle 2021, section 3.1).
struct Climate {
  Distribution all;
  double record_mean = 0;  ///< Of the records as they come, however the seasons are represented.
  ByMonth<std::optional<Distribution>> months;
  std::vector<BlockMean> years;
  std::vector<BlockMean> days;
};

/// The series must not be empty. Directions are averaged as vectors; their deviation and quantiles are taken the
/// short way round from the mean direction.
[[nodiscard]] Climate climate_of(const Series& series, bool is_direction);

struct MonthDifference {
  std::optional<double> mean;
  std::optional<double> long_mean;

  [[nodiscard]] std::optional<double> difference() const;
  /// Of the long period's mean.
  [[nodiscard]] std::optional<double> percent() const;
};

/// A period against a longer one (EPRI 2011, section 4.3).
struct Typicality {
  MonthDifference overall;  ///< Over the calendar months that both have.
  ByMonth<MonthDifference> months;
  std::vector<double> shares;  ///< 500, evenly spaced.
  std::vector<double> quantiles;
  std::vector<double> long_quantiles;
};

[[nodiscard]] Typicality typicality_of(const Series& series, const Series& long_series);

}  // namespace buoyd
