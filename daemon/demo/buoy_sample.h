#pragma once

#include <optional>

#include "base/geometry.h"
#include "base/time.h"
#include "data/spectrum.h"

namespace buoyd::replay {

struct BuoySample {
  Time time{};
  std::optional<Position> position{};
  Spectrum spectrum{};
  double wind_m_s = 0;
  double wind_from_deg = 0;
};

/// What a buoy states beside its spectrum.
struct BulkValues {
  double hm0_m = 0;
  double tp_s = 0;
  double peak_from_deg = 0;
};

[[nodiscard]] BulkValues bulk_values(const Spectrum& spectrum);

}  // namespace buoyd::replay
