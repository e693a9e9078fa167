#include "forecast/path_table.h"

#include <cmath>

#include <Eigen/Cholesky>
#include <Eigen/Core>

#include "base/geometry.h"

namespace buoyd {
namespace {

constexpr int shape_count = ForecastShape::count;
constexpr int predictors = PathTable::predictor_count;
using ProductSums = Eigen::Matrix<double, predictors + 2, predictors + 2>;
using Coefficients = Eigen::Matrix<double, predictors, 1>;
using PathValues = Eigen::Map<const Eigen::ArrayXf>;

/// Keeps a predictor that has never varied out of the fit.
constexpr double least_ridge = 0.02;
/// The size of the errors is fitted on these leads together.
constexpr std::array<std::size_t, 8> leads_for_scale{12, 24, 36, 48, 60, 72, 84, 96};
constexpr double scale_ridge_paths = 50;
constexpr float least_scale = 0.5;
constexpr float greatest_scale = 2;

PathValues of_paths(const std::vector<float>& values) {
  return {values.data(), std::ssize(values)};
}

/// As if so many more paths had shown no effect of the predictor. They all say less as the lead grows.
double ridge_paths(std::size_t lead_h) {
  return 2.5 + 0.6 * static_cast<double>(lead_h);
}

struct LinearFit {
  Coefficients slopes;
  double constant;

  [[nodiscard]] float at(const ForecastShape::Predictors& shape, const RecentErrors::Predictors& recent) const {
    double sum = constant;
    for (int i = 0; i < predictors; ++i)
      sum += slopes[i] * (i < shape_count ? shape[std::size_t(i)] : recent[std::size_t(i - shape_count)]);
    return static_cast<float>(sum);
  }
};

LinearFit regress(const PathTable::Lead& lead, std::size_t lead_h) {
  const Eigen::Map<const ProductSums> sums(lead.sums.data());
  const auto count = static_cast<double>(lead.verified);
  const auto totals = sums.col(predictors + 1);
  const ProductSums centred = sums - totals * totals.transpose() / count;
  Eigen::Matrix<double, predictors, predictors> normal = centred.topLeftCorner<predictors, predictors>();
  normal.diagonal() = normal.diagonal().array() * (1 + ridge_paths(lead_h) / count) + least_ridge;
  const Coefficients slopes = normal.llt().solve(centred.col(predictors).head<predictors>());
  return {slopes, (totals[predictors] - slopes.dot(totals.head<predictors>())) / count};
}

/// The size of the errors against the usual, from the forecast's variability, revision and level, and from the scatter
/// of recent errors.
class ScaleFit {
 public:
  void add(const PathTable::Lead& lead, const std::vector<float>& scatter, const std::vector<float>& residuals) {
    const double usual = of_paths(residuals).abs().sum() / static_cast<double>(lead.verified);
    for (std::size_t i = 0; usual > 1e-4 && i < residuals.size(); ++i) {
      if (lead.marks[i] != 0) continue;
      const Row row{lead.shape[ForecastShape::variability][i],
                    std::abs(lead.shape[ForecastShape::revision][i]),
                    lead.shape[ForecastShape::level][i],
                    scatter[i],
                    std::abs(residuals[i]) / usual,
                    1};
      sums_.noalias() += row * row.transpose();
    }
  }

  void solve(std::size_t paths) {
    const double count = sums_(5, 5);
    if (count == 0) return;
    const Row means = sums_.col(5) / count;
    const Eigen::Matrix<double, 6, 6> centred = sums_ - count * means * means.transpose();
    Eigen::Matrix4d normal = centred.topLeftCorner<4, 4>();
    normal.diagonal() = normal.diagonal().array() * (1 + scale_ridge_paths / static_cast<double>(paths)) + least_ridge;
    const Eigen::Vector4d slopes = normal.llt().solve(centred.col(4).head<4>());
    slopes_ = slopes.cast<float>();
    constant_ = static_cast<float>(1 - slopes.dot(means.head<4>()));
  }

  template <class Array>
  [[nodiscard]] auto at(const Array& variability, const Array& revision, const Array& level,
                        const Array& scatter) const {
    return (constant_ + slopes_[0] * variability + slopes_[1] * revision.abs() + slopes_[2] * level +
            slopes_[3] * scatter)
        .max(least_scale)
        .min(greatest_scale);
  }

 private:
  using Row = Eigen::Matrix<double, 6, 1>;
  Eigen::Matrix<double, 6, 6> sums_ = Eigen::Matrix<double, 6, 6>::Zero();
  Eigen::Vector4f slopes_ = Eigen::Vector4f::Zero();
  float constant_ = 1;
};

std::vector<float> residuals_of(const PathTable::Lead& lead,
                                const std::array<std::vector<float>, RecentErrors::count>& recent,
                                const LinearFit& fit) {
  static_assert(shape_count == 6 && RecentErrors::count == 3);
  const auto term = [&](int i) {
    const auto& values = i < shape_count ? lead.shape[std::size_t(i)] : recent[std::size_t(i - shape_count)];
    return static_cast<float>(fit.slopes[i]) * of_paths(values);
  };
  std::vector<float> residuals(lead.errors.size());
  // One expression, so that it is one pass over the paths.
  Eigen::Map<Eigen::ArrayXf>(residuals.data(), std::ssize(residuals)) =
      of_paths(lead.weights) * (of_paths(lead.errors) - static_cast<float>(fit.constant) - term(0) - term(1) - term(2) -
                                term(3) - term(4) - term(5) - term(6) - term(7) - term(8));
  return residuals;
}

float deviation_of(const std::vector<float>& residuals, std::size_t verified) {
  return std::sqrt(of_paths(residuals).square().sum() / static_cast<float>(verified));
}

}  // namespace

void PathTable::add_row(Lead& lead, const ForecastShape::Predictors& shape) {
  const bool is_forecast = !std::isnan(shape[ForecastShape::level]);
  for (std::size_t i = 0; i < shape.size(); ++i) lead.shape[i].push_back(is_forecast ? shape[i] : 0);
  lead.is_forecast.push_back(is_forecast);
  lead.errors.push_back(0);
  lead.weights.push_back(0);
  lead.marks.push_back(path_mark::unverified);
}

void PathTable::add_path(const ForecastShape& shape, const RecentErrors& recent) {
  for (std::size_t i = 0; i < leads_.size(); ++i) add_row(leads_[i], shape.at(learnt_leads::lead_at(i)));
  const auto known = recent.as_expected();
  for (std::size_t i = 0; i < known.size(); ++i) recent_[i].push_back(known[i]);
  scatter_.push_back(static_cast<float>(recent.scatter()));
}

void PathTable::add_direction_path(const HourlyForecast& forecast) {
  of_directions_ = true;
  for (std::size_t i = 0; i < leads_.size(); ++i) {
    const std::size_t lead = learnt_leads::lead_at(i);
    add_row(leads_[i], {lead < forecast.values.size() ? forecast.values[lead] : std::nanf("")});
  }
}

void PathTable::verify(std::size_t path, std::size_t lead_index, float measured) {
  Lead& lead = leads_[lead_index];
  if (std::isnan(measured) || !lead.is_forecast[path]) return;
  const float forecast = lead.shape[ForecastShape::level][path];
  lead.weights[path] = 1;
  lead.marks[path] = 0;
  ++lead.verified;
  if (of_directions_) {
    lead.errors[path] = static_cast<float>(angle_difference(measured, forecast));
    return;
  }
  lead.errors[path] = measured - forecast - recent_[RecentErrors::bias_index][path];
  Eigen::Matrix<double, predictors + 2, 1> row;
  for (std::size_t i = 0; i < lead.shape.size(); ++i) {
    const float value = lead.shape[i][path];
    lead.lowest[i] = lead.verified == 1 ? value : std::min(lead.lowest[i], value);
    lead.highest[i] = lead.verified == 1 ? value : std::max(lead.highest[i], value);
    row[Eigen::Index(i)] = value;
  }
  for (std::size_t i = 0; i < recent_.size(); ++i) row[Eigen::Index(shape_count + i)] = recent_[i][path];
  row.tail<2>() << lead.errors[path], 1;
  Eigen::Map<ProductSums>(lead.sums.data()).noalias() += row * row.transpose();
}

std::size_t PathTable::most_verified() const {
  return std::ranges::max_element(leads_, {}, &Lead::verified)->verified;
}

std::vector<LeadFit> PathTable::fit(const ForecastShape& shape, const RecentErrors& recent) const {
  const auto bias = static_cast<float>(recent.bias());
  std::vector<LeadFit> fits(leads_.size(), {bias, bias});
  std::vector<ForecastShape::Predictors> today(leads_.size());
  for (std::size_t i = 0; i < leads_.size(); ++i) {
    const Lead& lead = leads_[i];
    today[i] = shape.at(learnt_leads::lead_at(i));
    if (lead.verified < least_paths || std::isnan(today[i][ForecastShape::level])) continue;
    // A fit to a calm summer must not explain away the first storm, so it is not carried beyond what it has seen.
    for (std::size_t k = 0; k < today[i].size(); ++k)
      today[i][k] = std::clamp(today[i][k], lead.lowest[k], lead.highest[k]);
    const LinearFit line = regress(lead, learnt_leads::lead_at(i));
    fits[i].correction += line.at(today[i], recent.as_expected());
    fits[i].correction_as_last_measured += line.at(today[i], recent.as_last_measured());
    fits[i].residuals = residuals_of(lead, recent_, line);
    fits[i].marks = lead.marks;
  }

  ScaleFit scale;
  for (const std::size_t i : leads_for_scale) {
    if (!fits[i].residuals.empty()) scale.add(leads_[i], scatter_, fits[i].residuals);
  }
  scale.solve(scatter_.size());
  for (std::size_t i = 0; i < leads_.size(); ++i) {
    std::vector<float>& residuals = fits[i].residuals;
    if (residuals.empty()) continue;
    using enum ForecastShape::Index;
    const auto& past = leads_[i].shape;
    Eigen::Map<Eigen::ArrayXf>(residuals.data(), std::ssize(residuals)) /=
        scale.at(of_paths(past[variability]), of_paths(past[revision]), of_paths(past[level]), of_paths(scatter_));
    fits[i].deviation = deviation_of(residuals, leads_[i].verified);
    using One = Eigen::Array<float, 1, 1>;
    // A fit's residuals are smaller than its errors on a new cycle, by about this factor.
    const float unseen = 1 + float{predictors} / static_cast<float>(leads_[i].verified);
    fits[i].scale = unseen * scale.at(One(today[i][variability]), One(today[i][revision]), One(today[i][level]),
                                      One(static_cast<float>(recent.scatter())))[0];
  }
  return fits;
}

std::vector<LeadFit> PathTable::fit_directions() const {
  std::vector<LeadFit> fits(leads_.size());
  for (std::size_t i = 0; i < leads_.size(); ++i) {
    if (leads_[i].verified < least_paths) continue;
    fits[i].residuals = leads_[i].errors;
    fits[i].marks = leads_[i].marks;
  }
  return fits;
}

}  // namespace buoyd
