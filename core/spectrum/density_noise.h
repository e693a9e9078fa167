#pragma once

namespace buoyd {

/// A model's arithmetic leaves densities such as -1e-21 where there is no energy. Those are zero. One that is
/// really negative stays so, and fails its record.
[[nodiscard]] constexpr double without_rounding_noise(double density_m2_hz) {
  return density_m2_hz < 0 && density_m2_hz > -1e-6 ? 0 : density_m2_hz;
}

}  // namespace buoyd
