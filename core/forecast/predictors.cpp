#include "forecast/predictors.h"

#include <cmath>
#include <limits>
#include <numbers>

namespace buoyd {
namespace {

/// Further ahead, an error says more of the weather than of the model's bias.
constexpr Duration longest_lead_for_bias = 48h;
constexpr Duration silent_after = 6h;

/// NaN where the forecast has no value.
float logarithm_at(const HourlyForecast& forecast, Time hour) {
  const auto lead = forecast.lead_of(hour);
  if (lead < 0 || lead >= std::ssize(forecast.values)) return std::numeric_limits<float>::quiet_NaN();
  const float value = forecast.values[static_cast<std::size_t>(lead)];
  return std::isnan(value) ? value : std::log(std::max(value, static_cast<float>(forecast.floor)));
}

}  // namespace

std::vector<float> logarithms_of(const HourlyForecast& forecast) {
  std::vector<float> logs;
  logs.reserve(forecast.values.size());
  for (Time hour = forecast.first_hour(); hour <= forecast.last_hour(); hour += 1h)
    logs.push_back(logarithm_at(forecast, hour));
  return logs;
}

void RecentErrors::FadingMean::add(double error) {
  const double kept = 1 - std::numbers::ln2 / half_life_h;
  sum = kept * sum + error;
  weight = kept * weight + 1;
}

void RecentErrors::advance(const HourlyForecast& forecast, const HourlyForecast* previous, const HourlyBuoy& buoy) {
  const Time last = buoy.known_to(arrival_hour(forecast));
  const Time first = (previous != nullptr ? *previous : forecast).first_hour();
  for (Time hour = std::max(first, taken_to_ + 1h); hour <= last; hour += 1h) {
    float expected = logarithm_at(forecast, hour);
    if (std::isnan(expected) && previous != nullptr && hour - first <= longest_lead_for_bias)
      expected = logarithm_at(*previous, hour);
    const double error = buoy.at(hour) - expected;
    if (std::isnan(error)) continue;
    newest_ = error;
    newest_hour_ = hour;
    for (FadingMean* mean : {&day_, &weeks_}) mean->add(error);
    scatter_.add(std::abs(error - bias()));
  }
  taken_to_ = std::max(taken_to_, last);
  silent_ = arrival_hour(forecast) - newest_hour_ > silent_after;
}

RecentErrors::Predictors RecentErrors::as_last_measured() const {
  const auto from_bias = [&](double error) { return static_cast<float>(error - bias()); };
  return {from_bias(newest_), from_bias(day_.value()), static_cast<float>(bias())};
}

RecentErrors::Predictors RecentErrors::as_expected() const {
  Predictors predictors = as_last_measured();
  if (silent_) predictors[0] = predictors[1] = 0;
  return predictors;
}

ForecastShape::ForecastShape(const HourlyForecast& forecast, const HourlyForecast* previous)
    : logs_(logarithms_of(forecast)), before_(1), previous_(previous), first_hour_(forecast.first_hour()) {
  before_.reserve(logs_.size() + 1);
  for (const double value : logs_) {
    const Sums sums = before_.back();
    before_.push_back(std::isnan(value) ? sums
                                        : Sums{sums.count + 1, sums.values + value, sums.squares + value * value});
  }
}

ForecastShape::Predictors ForecastShape::at(std::size_t lead) const {
  if (lead >= logs_.size() || std::isnan(logs_[lead])) return {std::numeric_limits<float>::quiet_NaN()};
  const auto earlier = [&](std::size_t hours) { return lead - std::min(lead, hours); };
  const auto later = [&](std::size_t hours) { return std::min(lead + hours, logs_.size() - 1); };
  const auto or_zero = [](float value) { return std::isnan(value) ? 0 : value; };
  const Sums& from = before_[earlier(12)];
  const Sums& to = before_[later(12) + 1];
  const double mean = (to.values - from.values) / (to.count - from.count);
  const double variance = (to.squares - from.squares) / (to.count - from.count) - mean * mean;
  const float value = logs_[lead];
  const float slope = or_zero(logs_[later(3)] - logs_[earlier(3)]);
  const Time hour = first_hour_ + 1h * static_cast<int>(lead);
  return {value,
          previous_ != nullptr ? or_zero(logarithm_at(*previous_, hour) - value) : 0,
          static_cast<float>(mean - value),
          std::max(slope, 0.0F),
          std::min(slope, 0.0F),
          static_cast<float>(std::sqrt(std::max(variance, 0.0)))};
}

}  // namespace buoyd
