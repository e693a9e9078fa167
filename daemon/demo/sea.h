#pragma once

#include <array>

#include "base/time.h"
#include "data/spectrum.h"

namespace buoyd::replay {

struct WaveSystem {
  double hs_m;
  double tp_s;
  double from_deg;
  double spread_deg;
  bool is_wind_sea;

  /// m2/Hz in each band.
  [[nodiscard]] std::vector<double> density(const Bands& bands) const;
};

struct Weather {
  std::array<WaveSystem, 3> systems;  ///< A storm swell, a distant swell and the wind sea.
  double wind_m_s;                    ///< At 10 m.
  double wind_from_deg;
  double pressure_hpa;
  double air_temp_c;

  [[nodiscard]] double hm0_m() const;
};

/// A made-up sea with seasons, storms and calms. It is a pure function of seed, station and time, so any stretch of
/// it can be told in any order. Stations under one seed share their weather, a little apart in time and strength.
class SimulatedSea {
 public:
  SimulatedSea(std::uint64_t seed, std::string_view station);

  [[nodiscard]] Weather at(Time time) const;

  /// What a buoy measures: the weather's spectrum and directions, with sampling noise.
  [[nodiscard]] Spectrum measure(Time time, const Grid& grid) const;

  /// For nine hours every twenty days the buoy sends nothing.
  [[nodiscard]] bool is_silent(Time time) const;

  /// Smooth noise with unit variance, which forgets itself over `scale`. Each `stream` is independent.
  [[nodiscard]] double wander(std::uint64_t stream, Time time, Duration scale) const;

 private:
  std::uint64_t seed_;
  std::uint64_t station_;
};

}  // namespace buoyd::replay
