#pragma once

#include <array>

#include "spectrum/parameters.h"

namespace buoyd {

/// Ranges of frequency, coarse enough for any buoy and any model to fill.
inline constexpr std::array power_band_edges_hz{0.0, 0.05, 0.0625, 0.08, 0.1, 0.125, 0.16, 0.2, 0.3, 2.0};
using BandPowers = std::array<float, power_band_edges_hz.size() - 1>;

/// kW/m in each range. A band that straddles an edge is shared by its overlap.
class PowerBinner {
 public:
  [[nodiscard]] BandPowers operator()(const Spectrum& spectrum, double depth_m);

 private:
  struct Share {
    std::size_t band;
    std::size_t range;
    double part;
  };
  ParameterCalculator parameters_;
  Grid grid_;
  std::vector<Share> shares_;
};

}  // namespace buoyd
