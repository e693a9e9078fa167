#pragma once

#include "app/common/document.h"
#include "app/monitor/status.h"

namespace buoyd {

[[nodiscard]] Json station_status_json(const QueryContext& context, const StationStatus& status);
[[nodiscard]] Json feed_json(const store::FeedStatus& feed);
/// Each configured sink with what waits for it. Nothing of its settings, which hold secrets.
[[nodiscard]] Json sinks_json(const QueryContext& context);

/// What `/api/v1/stations/{station}` returns.
[[nodiscard]] Json station_page_json(const QueryContext& context, const Station& station);
/// What `/api/v1/stations` returns.
[[nodiscard]] Json status_json(const QueryContext& context, const std::vector<Station>& stations);
/// The same with its tables, as `status` prints it.
[[nodiscard]] Document status_document(const QueryContext& context, const std::vector<Station>& stations);

}  // namespace buoyd
