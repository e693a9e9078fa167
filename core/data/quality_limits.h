#pragma once

#include <algorithm>

#include "base/time.h"

namespace buoyd {

/// Each name is also the config key, and is quoted in the reason that it causes.
struct QualityLimits {
  double min_hm0_m = 0.25;  ///< A dying sensor looks like a calm.
  double max_hm0_m = 25;
  Duration flat_suspect = 3h;
  Duration flat_fail = 6h;
  double max_change_m_per_h = 2;  ///< Only ever suspect: real seas have risen 3.3 m in an hour.
  double max_low_frequency_share = 0.25;

  bool operator==(const QualityLimits&) const = default;

  /// A state's flag depends on the states this far before it, and on the one before those.
  [[nodiscard]] Duration memory() const { return std::max({flat_suspect, flat_fail, Duration{3h}}); }
};

}  // namespace buoyd
