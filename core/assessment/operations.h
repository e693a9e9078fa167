#pragma once

#include <optional>
#include <span>
#include <vector>

#include "assessment/averages.h"

/// One stretch of a site's life, set against its longer record.
namespace buoyd {

/// What a quantity is in the same calendar months of other years.
struct UsualMean {
  double mean = 0;        ///< Each calendar month weighs as much as the period has data in it.
  std::size_t years = 0;  ///< The fewest that any of those months has.
  /// The lowest and highest year, where the period lies within one month.
  std::optional<double> lowest{};
  std::optional<double> highest{};
};

/// Months with under 400 hours of data are left out of the record, and so are those that `observed` touches.
/// Nothing if some calendar month is then lacking.
[[nodiscard]] std::optional<UsualMean> usual_mean(std::span<const Point> observed, const Series& record);

struct DataGap {
  Time start;
  Time end;  ///< When data came again, or the period ended.

  [[nodiscard]] Duration length() const { return end - start; }
};

/// The stretches of the period, at least `shortest` long, that no value stands for.
[[nodiscard]] std::vector<DataGap> gaps_in(const Series& series, Period period, Duration shortest);

}  // namespace buoyd
