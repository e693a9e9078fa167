#pragma once

#include <cmath>

#include "assessment/scatter.h"
#include "base/geometry.h"

namespace buoyd {

constexpr std::size_t contour_bin_size = 250;
constexpr std::size_t least_contour_seas = 4 * contour_bin_size;

struct ContourPoint {
  double hm0_m = 0;
  double te_s = 0;
};

/// A sea state as two independent standard normal values, which a joint distribution maps it to.
struct NormalPoint {
  double first = 0;
  double second = 0;
};

/// The standard normal value with this share above it. Shares of 0 and 1 give values far outside any contour.
[[nodiscard]] double normal_value_exceeded(double share);

/// The joint distribution of Hm0 and Te on their principal components (Eckert-Gallup et al. 2016). The first is inverse
/// Gaussian. Given the first, the second is normal, with a linear mean and a quadratic deviation that are fitted over
/// bins of 250 seas.
struct PrincipalModel {
  double along_hm0 = 0;  ///< The first component is along_hm0 Hm0 + along_te Te,
  double along_te = 0;   ///< and the second along_te Hm0 - along_hm0 Te.
  double first_mean = 0;
  double first_shape = 0;
  std::array<double, 2> second_mean{};       ///< Coefficients, from the constant up.
  std::array<double, 3> second_deviation{};  ///< Likewise.
  double least_deviation = 0;                ///< The smallest of the bins, below which the parabola is not followed.

  [[nodiscard]] ContourPoint sea_at(NormalPoint normal) const;
  [[nodiscard]] NormalPoint normal_at(ContourPoint sea) const;
};

/// Nothing with under 1,000 seas, or seas that hardly vary.
[[nodiscard]] std::optional<PrincipalModel> fit_principal_model(std::span<const BulkSeaState> seas);

/// -Phi^-1(sea state / return period).
[[nodiscard]] double contour_radius(double return_years, Duration sea_state);

/// By inverse FORM (Dunkle 2021): the circle of that radius in standard normal space, mapped through the model. A
/// closed line, with a point for each degree; negative heights and periods are set to 0.
template <class Model>
[[nodiscard]] std::vector<ContourPoint> contour_of(const Model& model, double return_years, Duration sea_state) {
  const double radius = contour_radius(return_years, sea_state);
  std::vector<ContourPoint> contour;
  for (int degrees = 0; degrees <= 360; ++degrees)
    contour.push_back(model.sea_at({radius * std::cos(radians(degrees)), radius * std::sin(radians(degrees))}));
  return contour;
}

/// Each sea's distance from the origin of standard normal space. It is outside the contours of a smaller radius.
template <class Model>
[[nodiscard]] std::vector<double> radii_of(const Model& model, std::span<const BulkSeaState> seas) {
  std::vector<double> radii;
  radii.reserve(seas.size());
  for (const BulkSeaState& sea : seas) {
    const NormalPoint normal = model.normal_at({sea.hm0_m, sea.te_s});
    radii.push_back(std::hypot(normal.first, normal.second));
  }
  return radii;
}

/// The records outside a contour, against the number that its model implies.
///
/// One sea state in a return period lies beyond any one tangent of the circle. The share outside the whole circle is
/// exp(-radius^2 / 2), which is 12 times as much for 1 h in 50 years. Correlation in time leaves the expected number
/// as it is, but makes the records come in groups, so the count varies much more than a Poisson count.
struct OutsideCount {
  std::size_t records = 0;
  double expected = 0;
  std::size_t high_records = 0;  ///< Those with an Hm0 over the median. About half of the expected ones are.
  std::size_t high_storms = 0;   ///< Their groups, more than 48 h apart.

  /// The storms alone are more than chance allows for the records: three Poisson deviations and one over the mean.
  [[nodiscard]] bool too_many_storms() const;
};

/// `radii` are those of the seas, which are in order of time. There must be at least one.
[[nodiscard]] OutsideCount count_outside(std::span<const BulkSeaState> seas, std::span<const double> radii,
                                         double radius);

}  // namespace buoyd
