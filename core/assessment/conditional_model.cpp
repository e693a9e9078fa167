#include "assessment/conditional_model.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include <boost/math/tools/minima.hpp>

namespace buoyd {
namespace {

constexpr int fitted_quantiles = 100;
constexpr double seas_above_last_quantile = 10;
constexpr double most_height_bins = 20;
constexpr std::size_t least_height_bins = 4;
constexpr std::size_t least_seas_in_bin = 30;

struct CurvePoint {
  double x;
  double y;
};

double power_term(double x, double exponent) {
  return std::pow(x, exponent);
}

double exponential_term(double x, double rate) {
  return std::exp(rate * x);
}

/// The c0, c1 and c2 of y = c0 + c1 term(x, c2), by least squares, with c2 between the bounds.
std::array<double, 3> fit_curve(std::span<const CurvePoint> points, double (*term)(double, double), double lowest,
                                double highest) {
  const auto curve_with = [&](double c2) {
    Regression line;
    for (const auto& [x, y] : points) line.add(term(x, c2), y);
    return std::array{line.intercept(), line.slope(), c2};
  };
  const auto squared_error = [&](double c2) {
    const auto curve = curve_with(c2);
    double sum = 0;
    for (const auto& [x, y] : points) sum += std::pow(curve[0] + curve[1] * term(x, c2) - y, 2);
    return sum;
  };
  return curve_with(boost::math::tools::brent_find_minima(squared_error, lowest, highest, 20).first);
}

/// `seas` are in order of height, here and below.
void fit_heights(std::span<const BulkSeaState> seas, ConditionalModel& model) {
  double hours = 0;
  for (const BulkSeaState& sea : seas) hours += sea.hours;
  const double furthest = std::log(std::min(hours, static_cast<double>(seas.size())) / seas_above_last_quantile);
  std::vector<CurvePoint> quantiles;
  std::size_t at = 0;
  double hours_above = hours - seas.front().hours;
  for (int i = 0; i < fitted_quantiles; ++i) {
    const double rarity = furthest * (i + 0.5) / fitted_quantiles;
    const double wanted_hours = hours * std::exp(-rarity);
    while (at + 1 < seas.size() && hours_above > wanted_hours) hours_above -= seas[++at].hours;
    quantiles.push_back({rarity, seas[at].hm0_m});
  }
  const auto [location, scale, exponent] = fit_curve(quantiles, &power_term, 0.1, 2);
  model.location_m = location;
  model.scale_m = scale;
  model.shape = 1 / exponent;
}

std::vector<std::span<const BulkSeaState>> height_bins(std::span<const BulkSeaState> seas) {
  const double width_m = (seas.back().hm0_m - seas.front().hm0_m) / most_height_bins;
  std::vector<std::span<const BulkSeaState>> bins;
  while (!seas.empty()) {
    const auto edge = std::ranges::upper_bound(seas, seas.front().hm0_m + width_m, {}, &BulkSeaState::hm0_m);
    std::size_t count = std::max(least_seas_in_bin, static_cast<std::size_t>(edge - seas.begin()));
    if (count + least_seas_in_bin > seas.size()) count = seas.size();
    bins.push_back(seas.first(count));
    seas = seas.subspan(count);
  }
  return bins;
}

void fit_periods(const std::vector<std::span<const BulkSeaState>>& bins, ConditionalModel& model) {
  std::vector<CurvePoint> means;
  for (const auto bin : bins) {
    WeightedMean height;
    WeightedMean log_period;
    for (const BulkSeaState& sea : bin) {
      height.add(sea.hm0_m, sea.hours);
      log_period.add(std::log(sea.te_s), sea.hours);
    }
    means.push_back({height.mean(), log_period.mean()});
  }
  // The bounds on a2 and b2 keep the curves from running away above the highest bin.
  model.a = fit_curve(means, &power_term, 0.05, 1.5);
  std::vector<CurvePoint> deviations;
  for (std::size_t i = 0; i < bins.size(); ++i) {
    // About the curve, so that the contour is wider where the curve misses.
    WeightedMean squares;
    for (const BulkSeaState& sea : bins[i])
      squares.add(std::pow(std::log(sea.te_s) - model.log_period_mean(sea.hm0_m), 2), sea.hours);
    deviations.push_back({means[i].x, std::sqrt(squares.mean())});
  }
  model.b = fit_curve(deviations, &exponential_term, -10 / means.back().x, -0.05 / means.back().x);
  model.least_deviation = std::ranges::min(deviations, {}, &CurvePoint::y).y;
}

}  // namespace

double ConditionalModel::height_m(double share) const {
  return std::max(0.0, location_m + scale_m * std::pow(-std::log(share), 1 / shape));
}

double ConditionalModel::log_period_mean(double hm0_m) const {
  return a[0] + a[1] * power_term(hm0_m, a[2]);
}

double ConditionalModel::log_period_deviation(double hm0_m) const {
  return std::max(least_deviation, b[0] + b[1] * exponential_term(hm0_m, b[2]));
}

ContourPoint ConditionalModel::sea_at(NormalPoint normal) const {
  const double hm0_m = height_m(normal_share_below(-normal.first));
  return {hm0_m, std::exp(log_period_mean(hm0_m) + log_period_deviation(hm0_m) * normal.second)};
}

NormalPoint ConditionalModel::normal_at(ContourPoint sea) const {
  const double share_above = std::exp(-std::pow(std::max(0.0, sea.hm0_m - location_m) / scale_m, shape));
  return {normal_value_exceeded(share_above),
          (std::log(sea.te_s) - log_period_mean(sea.hm0_m)) / log_period_deviation(sea.hm0_m)};
}

std::optional<ConditionalModel> fit_conditional_model(std::span<const BulkSeaState> seas) {
  std::vector<BulkSeaState> rising(seas.begin(), seas.end());
  std::erase_if(rising, [](const BulkSeaState& sea) { return !(sea.te_s > 0); });
  if (rising.size() < least_contour_seas) return std::nullopt;
  std::ranges::sort(rising, {}, &BulkSeaState::hm0_m);
  const auto bins = height_bins(rising);
  if (bins.size() < least_height_bins) return std::nullopt;
  ConditionalModel model;
  fit_heights(rising, model);
  fit_periods(bins, model);
  if (!(model.scale_m > 0 && model.least_deviation > 1e-6)) return std::nullopt;
  return model;
}

}  // namespace buoyd
