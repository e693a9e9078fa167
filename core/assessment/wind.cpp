#include "assessment/wind.h"

#include <algorithm>
#include <cmath>

#include "base/minimise.h"

namespace buoyd {
namespace {

constexpr double largest_weibull_shape = 30;
constexpr int fastest_bin = 100;

}  // namespace

double Weibull::share_below(double speed_m_s) const {
  return -std::expm1(-std::pow(speed_m_s / scale_m_s, shape));
}

std::optional<Weibull> fit_weibull(const Series& speeds_m_s) {
  // Speeds are grouped to the mm/s, so that a long record costs the search no more than a short one.
  std::map<double, double> hours;
  for (const Point& point : speeds_m_s) {
    const double speed = std::round(point.value * 1000) / 1000;
    if (speed > 0) hours[speed] += in_hours(point.spacing);
  }
  if (hours.size() < 3) return std::nullopt;
  WeightedMean logs;
  for (const auto& [speed, weight] : hours) logs.add(std::log(speed), weight);
  // For a given shape the best scale is the root of this, which leaves one unknown.
  const auto mean_power = [&](double shape) {
    WeightedMean powers;
    for (const auto& [speed, weight] : hours) powers.add(std::pow(speed, shape), weight);
    return powers.mean();
  };
  const auto cost = [&](std::span<const double> at) {
    return std::log(mean_power(at[0]) / at[0]) - at[0] * logs.mean();
  };
  const auto best = minimise(cost, {{2, 0.1, largest_weibull_shape, 0.5}}, 1e-5);
  if (!best || best->at[0] > 0.99 * largest_weibull_shape) return std::nullopt;
  return Weibull{best->at[0], std::pow(mean_power(best->at[0]), 1 / best->at[0])};
}

WindClimate wind_climate(const Series& speeds_m_s) {
  WindClimate climate;
  std::array<WeightedMean, 24> by_hour;
  WeightedMean cubes;
  for (const Point& point : speeds_m_s) {
    const double hours = in_hours(point.spacing);
    const auto bin = static_cast<std::size_t>(std::clamp(bin_of(point.value, 1), 0, fastest_bin));
    if (bin >= climate.shares.size()) climate.shares.resize(bin + 1);
    climate.shares[bin] += hours;
    if (point.value <= 0) climate.calm_share += hours;
    cubes.add(point.value * point.value * point.value, hours);
    by_hour[static_cast<std::size_t>((point.time - day_start(point.time)) / 1h)].add(point.value, hours);
  }
  climate.mean_cube = cubes.mean();
  climate.calm_share /= cubes.weight;
  for (double& share : climate.shares) share /= cubes.weight;
  for (std::size_t hour = 0; hour < by_hour.size(); ++hour) {
    if (by_hour[hour].weight > 0) climate.by_hour[hour] = by_hour[hour].mean();
  }
  return climate;
}

double air_density_kg_m3(double pressure_hpa, double temperature_c) {
  return 100 * pressure_hpa / (287.05 * (temperature_c + 273.15));
}

Series air_densities(const Series& pressure_hpa, const Series& temperature_c) {
  Series densities;
  for (Point point : pressure_hpa) {
    const Point* temperature = nearest_to(temperature_c, point.time, 0s);
    if (temperature == nullptr) continue;
    point.value = air_density_kg_m3(point.value, temperature->value);
    densities.push_back(point);
  }
  return densities;
}

double turbulence_m_s(double reference_intensity, double hub_speed_m_s) {
  return reference_intensity * (0.75 * hub_speed_m_s + 5.6);
}

ExtremeWind extreme_wind(double reference_m_s, double height_m, double hub_height_m) {
  const double mean = reference_m_s * std::pow(height_m / hub_height_m, 0.11);
  return {1.4 * mean, 0.8 * 1.4 * mean, mean, 0.8 * mean};
}

}  // namespace buoyd
