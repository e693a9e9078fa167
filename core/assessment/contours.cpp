#include "assessment/contours.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Core>
#include <Eigen/LU>
#include <boost/math/distributions/inverse_gaussian.hpp>
#include <boost/math/tools/roots.hpp>

#include "base/storms.h"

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

void fit_second_component(std::vector<PrincipalComponents> components, PrincipalModel& model) {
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

double first_component_at(const PrincipalModel& model, double normal_value) {
  const boost::math::inverse_gaussian distribution(model.first_mean, model.first_shape);
  const double share = normal_share_below(normal_value);
  // Bisection, because the library's own quantile can fail this far out in the tails.
  const auto bracket = boost::math::tools::bisect([&](double x) { return boost::math::cdf(distribution, x) - share; },
                                                  model.first_mean * 1e-6, model.first_mean * 1e4,
                                                  boost::math::tools::eps_tolerance<double>(30));
  return bracket.first;
}

PrincipalComponents components_of(const PrincipalModel& model, ContourPoint sea) {
  return {model.along_hm0 * sea.hm0_m + model.along_te * sea.te_s,
          model.along_te * sea.hm0_m - model.along_hm0 * sea.te_s};
}

double second_mean_at(const PrincipalModel& model, double first) {
  return model.second_mean[0] + model.second_mean[1] * first;
}

double second_deviation_at(const PrincipalModel& model, double first) {
  const auto& [constant, linear, quadratic] = model.second_deviation;
  return std::max(model.least_deviation, constant + first * (linear + first * quadratic));
}

}  // namespace

double normal_value_exceeded(double share) {
  return -normal_quantile(std::clamp(share, 1e-15, 1 - 1e-15));
}

ContourPoint PrincipalModel::sea_at(NormalPoint normal) const {
  const double first = first_component_at(*this, normal.first);
  const double second = second_mean_at(*this, first) + second_deviation_at(*this, first) * normal.second;
  return {std::max(0.0, along_hm0 * first + along_te * second), std::max(0.0, along_te * first - along_hm0 * second)};
}

NormalPoint PrincipalModel::normal_at(ContourPoint sea) const {
  const auto [first, second] = components_of(*this, sea);
  return {normal_value_exceeded(1 - boost::math::cdf(boost::math::inverse_gaussian(first_mean, first_shape), first)),
          (second - second_mean_at(*this, first)) / second_deviation_at(*this, first)};
}

std::optional<PrincipalModel> fit_principal_model(std::span<const BulkSeaState> seas) {
  if (seas.size() < least_contour_seas) return std::nullopt;
  const double angle = principal_angle(seas);
  PrincipalModel model{std::cos(angle), std::sin(angle)};
  std::vector<PrincipalComponents> components;
  components.reserve(seas.size());
  WeightedMean first;
  WeightedMean inverse;
  for (const BulkSeaState& sea : seas) {
    components.push_back(components_of(model, {sea.hm0_m, sea.te_s}));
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

double contour_radius(double return_years, Duration sea_state) {
  return normal_value_exceeded(in_hours(sea_state) / (return_years * hours_per_year));
}

bool OutsideCount::too_many_storms() const {
  return static_cast<double>(high_storms) > expected / 2 + 3 * std::sqrt(expected / 2) + 1;
}

OutsideCount count_outside(std::span<const BulkSeaState> seas, std::span<const double> radii, double radius) {
  std::vector<double> heights;
  Series outside;
  for (std::size_t i = 0; i < seas.size(); ++i) {
    heights.push_back(seas[i].hm0_m);
    if (radii[i] > radius) outside.push_back({seas[i].time, seas[i].hm0_m});
  }
  const auto middle = heights.begin() + std::ssize(heights) / 2;
  std::ranges::nth_element(heights, middle);
  const auto high = std::ranges::count_if(outside, [&](const Point& height) { return height.value > *middle; });
  return {outside.size(), static_cast<double>(seas.size()) * std::exp(-radius * radius / 2),
          static_cast<std::size_t>(high), storms_in(outside, *middle).size()};
}

}  // namespace buoyd
