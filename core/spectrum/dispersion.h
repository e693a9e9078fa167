#pragma once

#include <limits>

namespace buoyd {

constexpr double sea_density_kg_m3 = 1025;
constexpr double gravity_m_s2 = 9.80665;
constexpr double deep_water = std::numeric_limits<double>::infinity();

/// Solves w^2 = g k tanh(kh). Relative error is below 1e-12 at any positive depth, `deep_water` included.
[[nodiscard]] double wavenumber_rad_m(double frequency_hz, double depth_m);

/// cg = (w / 2k) (1 + 2kh / sinh 2kh), as accurate as the wavenumber.
[[nodiscard]] double group_velocity_m_s(double frequency_hz, double depth_m);

/// J = rho g Hm0^2 cg(Te) / 16, for a sea known only by height and period. Exact in deep water.
[[nodiscard]] double bulk_power_kw_m(double hm0_m, double te_s, double depth_m);

}  // namespace buoyd
