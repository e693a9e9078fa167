#pragma once

#include "assessment/averages.h"

/// The wind resource, as in the last manuscript of Dunkle (2021), which follows IEC 61400-1.
namespace buoyd {

/// F(v) = 1 - exp(-(v / scale)^shape).
struct Weibull {
  double shape = 2;
  double scale_m_s = 1;

  [[nodiscard]] double share_below(double speed_m_s) const;
};

/// By maximum likelihood, over the speeds above zero. Nothing if the search does not converge.
[[nodiscard]] std::optional<Weibull> fit_weibull(const Series& speeds_m_s);

struct WindClimate {
  double calm_share = 0;
  double mean_cube = 0;                           ///< Of the speed, in m3/s3.
  std::vector<double> shares;                     ///< Of the time, for each m/s from zero.
  std::array<std::optional<double>, 24> by_hour;  ///< The mean in each hour of the UTC day.
};

[[nodiscard]] WindClimate wind_climate(const Series& speeds_m_s);

/// Of dry air, by the ideal gas law: p / (287.05 T).
[[nodiscard]] double air_density_kg_m3(double pressure_hpa, double temperature_c);
/// At the times that have both.
[[nodiscard]] Series air_densities(const Series& pressure_hpa, const Series& temperature_c);

/// The normal turbulence model's deviation: Iref (0.75 V + 5.6 m/s).
[[nodiscard]] double turbulence_m_s(double reference_intensity, double hub_speed_m_s);

/// With Vref the 50-year ten-minute mean at the hub, and p = (z / hub)^0.11.
struct ExtremeWind {
  double steady_50_m_s;     ///< 1.4 Vref p: a three-second gust.
  double steady_1_m_s;      ///< 0.8 of that.
  double turbulent_50_m_s;  ///< Vref p: a ten-minute mean.
  double turbulent_1_m_s;   ///< 0.8 of that.
};

[[nodiscard]] ExtremeWind extreme_wind(double reference_m_s, double height_m, double hub_height_m);

}  // namespace buoyd
