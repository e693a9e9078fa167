#pragma once

#include <string>

#include "data/device.h"
#include "data/quality_limits.h"

namespace buoyd {

/// `ndbc:46050`, `cdip:139`, or `local:NAME` for a buoy whose data only ever come from files.
struct StationId {
  std::string provider;
  std::string code;

  [[nodiscard]] std::string text() const { return provider + ":" + code; }
};

/// Te over each other period, for sea states that have no Te.
struct TeRatios {
  std::optional<double> over_tp{};
  std::optional<double> over_tm01{};
  std::optional<double> over_tz{};

  bool operator==(const TeRatios&) const = default;
};

/// Everything that a station's derived values depend on. A change means that they are computed again.
struct StationSettings {
  std::optional<double> depth_m;  ///< Overrides the depth that a feed states.
  double anemometer_height_m = 4;
  QualityLimits quality;
  Device device;
  bool estimate_te = true;
  TeRatios te_ratios{};      ///< From the config.
  TeRatios own_te_ratios{};  ///< From the station's spectra, for those that the config leaves open.

  bool operator==(const StationSettings&) const = default;
};

}  // namespace buoyd
