#pragma once

#include <optional>

#include "app/common/query_context.h"
#include "assessment/performance.h"
#include "text/json.h"

namespace buoyd {

/// What a station's device delivers now. Each figure is left out once it is stale.
struct DeviceStatus {
  Time heard;  ///< The newest usable measured power, however old.
  bool stale = true;
  std::optional<Point> power{};     ///< As rules read it: the mean of the last 20 minutes.
  std::optional<PowerPair> pair{};  ///< The newest sea state that has power beside it.
};

/// Nothing for a station that has no measured power.
[[nodiscard]] std::optional<DeviceStatus> device_status(const QueryContext& context, const Station& station);

[[nodiscard]] Json device_json(const QueryContext& context, const DeviceStatus& status);

}  // namespace buoyd
