#include "assessment/storm_peaks.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "assessment/averages.h"
#include "base/minimise.h"

namespace buoyd {
namespace {

constexpr int threshold_steps = 14;

/// Minus the log likelihood of the number of storms, which is Poisson, and of their peaks. Constants are left out.
double pareto_cost(const ParetoStorms& model, const StormPeaks& peaks) {
  const auto count = static_cast<double>(peaks.storms.size());
  double sum = model.per_year * peaks.observed_years + count * std::log(model.scale / model.per_year);
  for (const Storm& storm : peaks.storms) {
    const double t = exponential_tail((storm.peak - model.threshold) / model.scale, model.shape);
    if (std::isinf(t)) return HUGE_VAL;
    sum += (1 + model.shape) * t;
  }
  return sum;
}

std::optional<ParetoStorms> fit_pareto(const StormPeaks& peaks) {
  WeightedMean excess;
  for (const Storm& storm : peaks.storms) excess.add(storm.peak - peaks.threshold);
  const auto model_at = [&](std::span<const double> at) {
    return ParetoStorms{peaks.threshold, peaks.per_year(), at[0], at[1]};
  };
  // The search starts from the exponential distribution with the same mean.
  const double scale = excess.mean();
  const auto found =
      minimise([&](std::span<const double> at) { return pareto_cost(model_at(at), peaks); },
               {{scale, scale / 1000, 1e9, scale / 4}, {0, -largest_tail_shape, largest_tail_shape, 0.1}}, 1e-5);
  if (!found || std::abs(found->at[1]) > 0.99 * largest_tail_shape) return std::nullopt;
  return model_at(found->at);
}

/// A LikelihoodProfile.
class ParetoProfile {
 public:
  ParetoProfile(const ParetoStorms& best, const StormPeaks& peaks, double years)
      : peaks_(peaks),
        years_(years),
        least_(pareto_cost(best, peaks)),
        last_{std::log(best.per_year * years), best.shape} {}

  /// Each search starts where the last ended.
  std::optional<double> operator()(double level) {
    const auto cost = [&](std::span<const double> at) {
      const double scale = (level - peaks_.threshold) / shaped_tail(at[0], at[1]);
      return pareto_cost({peaks_.threshold, std::exp(at[0]) / years_, scale, at[1]}, peaks_);
    };
    // A shape of zero has no end, so it admits every sample.
    for (int tries = 0; tries < 60 && !std::isfinite(cost(last_)); ++tries) last_[1] *= 0.8;
    const double step = 1 / std::sqrt(static_cast<double>(peaks_.storms.size()));
    const auto found = minimise(cost,
                                {{last_[0], 1e-9, 1e3, std::min(step, last_[0]) / 2},
                                 {last_[1], -largest_tail_shape, largest_tail_shape, step / 2}},
                                3e-3);
    if (!found) return std::nullopt;
    last_ = {found->at[0], found->at[1]};
    return found->value - least_;
  }

 private:
  const StormPeaks& peaks_;
  double years_;
  double least_;
  std::array<double, 2> last_;  ///< The logarithm of the number of storms in the return period, and the shape.
};

ReturnLevel pareto_level(const ParetoStorms& fit, const StormPeaks& peaks, double years) {
  const double value = fit.level(years);
  const double excess = value - fit.threshold;
  const double span = std::max(excess, fit.scale);
  const ParetoProfile profile(fit, peaks, years);
  // With the normal limit, the intervals from 25 to 50 storms held the truth only about 93 times in 100.
  const double limit = student_95(static_cast<double>(peaks.storms.size() - 2));
  return {years, value, interval_end(profile, limit, value, excess / 20, -excess),
          interval_end(profile, limit, value, span / 20, 20 * span)};
}

}  // namespace

double ParetoStorms::level(double years) const {
  return threshold + scale * shaped_tail(std::log(per_year * years), shape);
}

double default_threshold(const Series& series) {
  return quantiles_of(series, std::array{0.99}).front();
}

StormPeaks peaks_over(const Series& series, double threshold, std::span<const double> return_years) {
  Duration observed{};
  for (const Point& point : series) observed += point.spacing;
  StormPeaks peaks{threshold, in_hours(observed) / hours_per_year, storms_in(series, threshold), {}, {}};
  if (peaks.storms.size() >= least_fitted_storms) peaks.fit = fit_pareto(peaks);
  if (!peaks.fit) return peaks;
  for (const double years : return_years) {
    if (years > peaks.shortest_years() && years <= peaks.longest_years())
      peaks.levels.push_back(pareto_level(*peaks.fit, peaks, years));
  }
  return peaks;
}

std::vector<StormPeaks> peaks_by_threshold(const Series& series, double chosen, double return_years) {
  std::vector<double> thresholds{chosen};
  auto storms = storms_in(series, chosen);
  if (storms.size() >= least_fitted_storms) {
    std::ranges::sort(storms, std::greater{}, &Storm::peak);
    const double lowest = std::min(chosen, quantiles_of(series, std::array{0.95}).front());
    const double step = (storms[least_fitted_storms - 1].peak - lowest) / threshold_steps;
    for (int i = 0; i < threshold_steps; ++i) {
      if (std::abs(lowest + i * step - chosen) > step / 2) thresholds.push_back(lowest + i * step);
    }
  }
  std::ranges::sort(thresholds);
  std::vector<StormPeaks> fits;
  for (const double threshold : thresholds) {
    StormPeaks peaks = peaks_over(series, threshold, std::array{return_years});
    if (!peaks.levels.empty()) fits.push_back(std::move(peaks));
  }
  return fits;
}

}  // namespace buoyd
