#include "assessment/contours.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Core>
#include <Eigen/LU>
#include <boost/math/distributions/inverse_gaussian.hpp>
#include <boost/math/tools/roots.hpp>

#include "base/geometry.h"

namespace buoyd {
namespace {

/// Past this ratio of shape to mean, exp(2 shape / mean) in the distribution function overflows.
constexpr double largest_shape_ratio = 300;

struct PrincipalComponents {
  double first;
  double second;
};

/// The angle of the covariance's major axis from that of Hm0, within the first quadrant.
double principal_angle(std::span<const BulkSeaState> seas) {
  Regression sums;
  for (const BulkSeaState& sea : seas) sums.add(sea.hm0_m, sea.te_s, sea.hours);
  const double covariance = sums.n * sums.xy - sums.x * sums.y;
  const double excess = (sums.n * sums.xx - sums.x * sums.x) - (sums.n * sums.yy - sums.y * sums.y);
  return std::atan2(2 * std::abs(covariance), excess) / 2;
}

void fit_second_component(std::vector<PrincipalComponents> components, JointModel& model) {
  std::ranges::sort(components, {}, &PrincipalComponents::first);
  Regression means;
  Regression deviations;
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d right = Eigen::Vector3d::Zero();
  model.least_deviation = HUGE_VAL;
  for (std::size_t start = 0, end = 0; start < components.size(); start = end) {
    // A remainder too small to have a deviation of its own joins the last bin.
    end = start + contour_bin_size + contour_bin_size / 10 > components.size() ? components.size()
                                                                               : start + contour_bin_size;
    WeightedMean first;
    WeightedMean second;
    for (std::size_t i = start; i < end; ++i) {
      first.add(components[i].first);
      second.add(components[i].second);
    }
    const Eigen::Vector3d powers(1, first.mean(), first.mean() * first.mean());
    normal += powers * powers.transpose();
    right += powers * second.deviation();
    means.add(first.mean(), second.mean());
    deviations.add(first.mean(), second.deviation());
    model.least_deviation = std::min(model.least_deviation, second.deviation());
  }
  model.second_mean = {means.intercept(), means.slope()};
  const Eigen::Vector3d parabola = normal.inverse() * right;
  model.second_deviation = {parabola[0], parabola[1], parabola[2]};
  // A parabola that opens downwards would pinch the contour shut just where the storms are.
  if (!(parabola[2] >= 0)) model.second_deviation = {deviations.intercept(), deviations.slope(), 0};
}

double first_component_at(const JointModel& model, double normal_value) {
  const boost::math::inverse_gaussian distribution(model.first_mean, model.first_shape);
  const double share = normal_share_below(normal_value);
  // Bisection, because the library's own quantile can fail this far out in the tails.
  const auto bracket = boost::math::tools::bisect([&](double x) { return boost::math::cdf(distribution, x) - share; },
                                                  model.first_mean * 1e-6, model.first_mean * 1e4,
                                                  boost::math::tools::eps_tolerance<double>(30));
  return bracket.first;
}

}  // namespace

std::optional<JointModel> fit_joint_model(std::span<const BulkSeaState> seas) {
  if (seas.size() < least_contour_seas) return std::nullopt;
  const double angle = principal_angle(seas);
  JointModel model{std::cos(angle), std::sin(angle)};
  std::vector<PrincipalComponents> components;
  components.reserve(seas.size());
  WeightedMean first;
  WeightedMean inverse;
  for (const BulkSeaState& sea : seas) {
    components.push_back({model.along_hm0 * sea.hm0_m + model.along_te * sea.te_s,
                          model.along_te * sea.hm0_m - model.along_hm0 * sea.te_s});
    first.add(components.back().first, sea.hours);
    inverse.add(1 / components.back().first, sea.hours);
  }
  model.first_mean = first.mean();
  model.first_shape = 1 / (inverse.mean() - 1 / first.mean());
  const double ratio = model.first_shape / model.first_mean;
  if (!(ratio > 0.01 && ratio < largest_shape_ratio)) return std::nullopt;
  fit_second_component(std::move(components), model);
  return model;
}

std::vector<ContourPoint> contour_of(const JointModel& model, double return_years, Duration sea_state) {
  const double radius = -normal_quantile(in_hours(sea_state) / (return_years * hours_per_year));
  std::vector<ContourPoint> contour;
  for (int degrees = 0; degrees <= 360; ++degrees) {
    const double first = first_component_at(model, radius * std::cos(radians(degrees)));
    const auto& [constant, linear, quadratic] = model.second_deviation;
    const double deviation = std::max(model.least_deviation, constant + first * (linear + first * quadratic));
    const double second =
        model.second_mean[0] + model.second_mean[1] * first + deviation * radius * std::sin(radians(degrees));
    contour.push_back({std::max(0.0, model.along_hm0 * first + model.along_te * second),
                       std::max(0.0, model.along_te * first - model.along_hm0 * second)});
  }
  return contour;
}

}  // namespace buoyd
