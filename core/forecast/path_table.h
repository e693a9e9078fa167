#pragma once

#include "forecast/cycle_fit.h"
#include "forecast/predictors.h"

namespace buoyd {

/// Past cycles' predictors and errors, by lead, with the sums from which each lead's regression follows.
class PathTable {
 public:
  void add_path(const ForecastShape& shape, const RecentErrors& recent);
  void add_direction_path(const HourlyForecast& forecast);
  /// Gives a path what the buoy measured at a learnt lead, on the error scale. NaN leaves it unverified.
  void verify(std::size_t path, std::size_t lead_index, float measured);

  [[nodiscard]] std::size_t most_verified() const;
  /// For a new cycle. A lead with too few paths is corrected by the bias alone.
  [[nodiscard]] std::vector<LeadFit> fit(const ForecastShape& shape, const RecentErrors& recent) const;
  [[nodiscard]] std::vector<LeadFit> fit_directions() const;

  static constexpr std::size_t predictor_count = std::size_t{ForecastShape::count} + RecentErrors::count;

  /// Each vector has an entry for every path.
  struct Lead {
    std::array<std::vector<float>, ForecastShape::count> shape;
    std::vector<float> errors;   ///< Less the path's bias.
    std::vector<float> weights;  ///< 1 where verified.
    std::vector<std::uint8_t> marks;
    std::vector<bool> is_forecast;
    std::size_t verified = 0;
    ForecastShape::Predictors lowest{};
    ForecastShape::Predictors highest{};
    /// Products of the predictors, the error and 1.
    std::array<double, (predictor_count + 2) * (predictor_count + 2)> sums{};
  };

 private:
  static void add_row(Lead& lead, const ForecastShape::Predictors& shape);

  std::vector<Lead> leads_{learnt_leads::count};
  std::array<std::vector<float>, RecentErrors::count> recent_;
  std::vector<float> scatter_;
  bool of_directions_ = false;
};

}  // namespace buoyd
