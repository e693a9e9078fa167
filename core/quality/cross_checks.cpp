#include "quality/cross_checks.h"

#include <algorithm>
#include <cmath>

namespace buoyd {
namespace {

/// Rounding, and the difference between two samples of one sea.
constexpr double height_margin_m = 0.2;
/// In light air a single puff can be many times the mean.
constexpr double gust_margin_m_s = 6;

}  // namespace

std::optional<double> value_at(const ValueHistory& track, Time time) {
  const auto later = std::ranges::upper_bound(track, time, {}, &CheckedValue::time);
  if (later == track.begin() || time - std::prev(later)->time > storm_memory) return std::nullopt;
  return std::prev(later)->value;
}

bool is_too_calm_for_gale(double hm0_m, Time time, const ValueHistory& wind, const QualityLimits& limits) {
  const auto is_too_calm_for = [&](double wind_m_s) {
    return wind_m_s >= limits.gale_m_s && hm0_m < limits.min_gale_hm0_m * std::pow(wind_m_s / limits.gale_m_s, 2);
  };
  const Time start = time - time_to_raise_a_sea;
  if (!is_too_calm_for(value_at(wind, time).value_or(0)) || !is_too_calm_for(value_at(wind, start).value_or(0)))
    return false;
  return std::ranges::all_of(slice(wind, {start, time}), is_too_calm_for, &CheckedValue::value);
}

bool is_far_below_other_height(double hm0_m, Time time, const ValueHistory& other) {
  const CheckedValue* newest = newest_at(other, time, 1h);
  return newest != nullptr && !newest->may_be_spike && hm0_m < newest->value / 2 - height_margin_m;
}

bool is_far_below_gust(double mean_m_s, double gust_m_s, const QualityLimits& limits) {
  return gust_m_s > limits.max_gust_factor * mean_m_s + gust_margin_m_s;
}

bool is_below_mean_wind(double gust_m_s, double mean_m_s) {
  // The mean may be for 10 m and the gust for a lower mast, and both may be rounded to 1 m/s.
  return gust_m_s < 0.8 * mean_m_s - 1;
}

}  // namespace buoyd
