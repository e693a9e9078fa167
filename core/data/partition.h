#pragma once

#include <array>
#include <cstdint>

namespace buoyd {

/// One wave system as a model lists it. Stored as it lies in memory, so its layout is part of the database format.
struct Partition {
  float hs_m = 0;
  float tp_s = 0;
  float from_deg = 0;
  float wind_fraction = 0;
  std::int32_t growing = 0;  ///< Not 0 for a wind sea that is still growing.
};

/// Whether the wind outruns the waves enough to keep them growing.
[[nodiscard]] constexpr bool is_growing(double tp_s, double wind_m_s) {
  return tp_s < 0.81016 * wind_m_s;
}

struct ShapeCoefficients {
  double gamma = 3.3;  ///< The peakedness of a growing sea.
  double kb = 0.5;     ///< How much narrower a swell is for each second of its period.
};

/// For January to December.
using Calibration = std::array<ShapeCoefficients, 12>;

}  // namespace buoyd
