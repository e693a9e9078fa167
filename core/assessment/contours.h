#pragma once

#include "assessment/scatter.h"

namespace buoyd {

constexpr std::size_t contour_bin_size = 250;
constexpr std::size_t least_contour_seas = 4 * contour_bin_size;

struct ContourPoint {
  double hm0_m = 0;
  double te_s = 0;
};

/// The joint distribution of Hm0 and Te on their principal components (Eckert-Gallup et al. 2016). The first is inverse
/// Gaussian. Given the first, the second is normal, with a linear mean and a quadratic deviation that are fitted over
/// bins of 250 seas.
struct JointModel {
  double along_hm0 = 0;  ///< The first component is along_hm0 Hm0 + along_te Te,
  double along_te = 0;   ///< and the second along_te Hm0 - along_hm0 Te.
  double first_mean = 0;
  double first_shape = 0;
  std::array<double, 2> second_mean{};       ///< Coefficients, from the constant up.
  std::array<double, 3> second_deviation{};  ///< Likewise.
  double least_deviation = 0;                ///< The smallest of the bins, below which the parabola is not followed.
};

/// Nothing with under 1,000 seas, or seas that hardly vary.
[[nodiscard]] std::optional<JointModel> fit_joint_model(std::span<const BulkSeaState> seas);

/// By inverse FORM (Dunkle 2021): the circle of radius -Phi^-1(sea state / return period) in standard normal space,
/// mapped through the model. A closed line, with a point for each degree; negative heights and periods are set to 0.
[[nodiscard]] std::vector<ContourPoint> contour_of(const JointModel& model, double return_years, Duration sea_state);

}  // namespace buoyd
