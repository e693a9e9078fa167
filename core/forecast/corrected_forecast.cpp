#include "forecast/corrected_forecast.h"

#include <cmath>

#include <Eigen/Core>

#include "base/geometry.h"
#include "forecast/hourly_buoy.h"

namespace buoyd {
namespace {

/// A record says little of the error later than so many hours after it.
constexpr std::size_t anchor_reach = 48;

float sum_of_products(const std::vector<float>& a, const std::vector<float>& b) {
  using Vector = Eigen::Map<const Eigen::VectorXf>;
  return Vector(a.data(), std::ssize(a)).dot(Vector(b.data(), std::ssize(b)));
}

}  // namespace

CorrectedForecast::CorrectedForecast(std::string model, std::shared_ptr<const CycleFit> fit, const Series& records,
                                     Time now)
    : model_(std::move(model)),
      fit_(std::move(fit)),
      is_direction_(info(fit_->quantity).is_direction()),
      anchor_index_(fit_->first_fitted) {
  const auto seen = slice(records, {std::max(fit_->measured_to, raw().first_hour()) + 1s, now});
  if (!is_corrected() || seen.empty()) return;
  const Time hour = ceil_hour(seen.back().time);
  const auto forecast = raw().at(hour);
  const std::size_t index = index_at(hour);
  const LeadFit& anchor = fit_->leads[index];
  if (!forecast || anchor.residuals.empty() || index > learnt_leads::hourly_to) return;

  const float measured = hour_on_error_scale(quantity(), slice(records, {hour - 1h + 1s, seen.back().time}));
  anchor_index_ = index;
  anchor_residual_ =
      static_cast<float>(measured - std::log(std::max(*forecast, raw().floor)) - anchor.correction) / anchor.scale;
  const float squares = sum_of_products(anchor.residuals, anchor.residuals) + 0.02F;
  for (std::size_t i = index; i <= std::min(index + anchor_reach, learnt_leads::hourly_to); ++i) {
    const auto& later = fit_->leads[i].residuals;
    persistence_.push_back(later.empty() ? 0 : std::max(0.0F, sum_of_products(anchor.residuals, later) / squares));
  }
}

std::size_t CorrectedForecast::index_at(Time hour) const {
  const auto index = learnt_leads::nearest_index(static_cast<std::size_t>(raw().lead_of(hour)));
  return std::clamp(index, anchor_index_, learnt_leads::count - 1);
}

float CorrectedForecast::persistence_at(std::size_t index) const {
  return index - anchor_index_ < persistence_.size() ? persistence_[index - anchor_index_] : 0;
}

double CorrectedForecast::corrected(double raw_value, std::size_t index, float correction) const {
  const float carried = fit_->leads[index].scale * persistence_at(index) * anchor_residual_;
  return std::max(raw_value, raw().floor) * std::exp(correction + carried);
}

std::vector<CorrectedPoint> CorrectedForecast::points() const {
  std::vector<CorrectedPoint> points;
  for (Time hour = raw().first_hour(); hour <= raw().last_hour(); hour += 1h) {
    const auto value = raw().at(hour);
    if (!value) continue;
    CorrectedPoint& point = points.emplace_back(CorrectedPoint{hour, *value, *value, is_corrected()});
    if (!point.corrected) continue;
    const std::size_t index = index_at(hour);
    const LeadFit& lead = fit_->leads[index];
    point.value = corrected(*value, index, lead.correction);
    if (lead.residuals.empty()) continue;
    const double explained = persistence_at(index) * fit_->leads[anchor_index_].deviation;
    const double left = std::sqrt(std::max(0.0, std::pow(lead.deviation, 2) - std::pow(explained, 2)));
    point.low = point.value * std::exp(-band_deviations * lead.scale * left);
    point.high = point.value * std::exp(band_deviations * lead.scale * left);
  }
  return points;
}

std::optional<double> CorrectedForecast::value_against(const Comparison& limit, Time hour) const {
  const auto value = raw().at(hour);
  if (!value || !is_corrected()) return value;
  const std::size_t index = index_at(hour);
  const LeadFit& lead = fit_->leads[index];
  // A record since the cycle's arrival says what became of the old errors.
  const float otherwise = persistence_.empty() ? lead.correction_as_last_measured : lead.correction;
  const auto [lower, higher] = std::minmax(lead.correction, otherwise);
  return corrected(*value, index, limit.is_upper_limit() ? higher : lower);
}

std::optional<double> CorrectedForecast::unbiased_at(Time time) const {
  auto value = raw().at(nearest_hour(time));
  if (!value && time < raw().first_hour() && fit_->earlier) value = fit_->earlier->at(ceil_hour(time));
  // A cold start has no usable value in its first hours.
  for (Time hour = ceil_hour(time); !value && hour <= time + 6h; hour += 1h) value = raw().at(hour);
  return value ? std::optional{*value * std::exp(fit_->bias)} : std::nullopt;
}

bool CorrectedForecast::mark_paths(const Comparison& limit, Time hour, std::span<std::uint8_t> marks) const {
  const auto value = value_against(limit, hour);
  const auto last_lead = static_cast<std::ptrdiff_t>(learnt_leads::lead_at(learnt_leads::count - 1));
  if (!value || fit_->leads.empty() || raw().lead_of(hour) > last_lead) return false;
  const std::size_t index = index_at(hour);
  const LeadFit& lead = fit_->leads[index];
  if (lead.residuals.empty()) return false;
  if (is_direction_) {
    for (std::size_t i = 0; i < marks.size(); ++i)
      marks[i] |= lead.marks[i] | (limit.holds(wrap_degrees(*value + lead.residuals[i])) ? 0 : path_mark::breaks_limit);
    return true;
  }
  const float side = limit.is_upper_limit() ? 1 : -1;
  const float room = side * static_cast<float>(std::log(std::max(limit.limit, 1e-9) / *value)) / lead.scale;
  const float persistence = side * persistence_at(index);
  // Plain pointers, which the compiler can turn into vector instructions.
  const float* __restrict residuals = lead.residuals.data();
  const float* __restrict at_anchor = persistence_.empty() ? residuals : fit_->leads[anchor_index_].residuals.data();
  const std::uint8_t* __restrict unverified = lead.marks.data();
  std::uint8_t* __restrict marked = marks.data();
  for (std::size_t i = 0, count = marks.size(); i < count; ++i)
    marked[i] |=
        unverified[i] | (side * residuals[i] - persistence * at_anchor[i] >= room ? path_mark::breaks_limit : 0);
  return true;
}

}  // namespace buoyd
