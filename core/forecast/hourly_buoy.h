#pragma once

#include <span>

#include "forecast/hourly_forecast.h"

namespace buoyd {

/// The records that a forecast may be held against. A suspect one counts only if it shows a rise in height or wind: a
/// dying sensor must not teach that the model reads high.
[[nodiscard]] Series believable_records(Quantity quantity, const Series& buoy);

/// What the records of one hour stand for, on the scale where errors add: degrees for a direction, else the logarithm.
/// For height and wind it is the highest record, since a job must get through them all; otherwise the last.
[[nodiscard]] float hour_on_error_scale(Quantity quantity, std::span<const Point> records);

/// A buoy's records by the whole hour that ends their interval, on the error scale.
struct HourlyBuoy {
  /// Gaps of up to three hours are bridged, and so is the buoy's own spacing up to six.
  HourlyBuoy(Quantity quantity, const Series& records);

  /// NaN in a gap.
  [[nodiscard]] float at(Time hour) const;
  /// The last hour with a record, up to `time`. No later record can change that hour or an earlier one.
  [[nodiscard]] Time known_to(Time time) const;

  Time first_hour = latest_time;
  std::vector<float> values;
  std::vector<Time> measured_hours;
};

}  // namespace buoyd
