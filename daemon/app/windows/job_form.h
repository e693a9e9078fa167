#pragma once

#include "app/common/query_context.h"
#include "text/json.h"

namespace buoyd {

/// What the job form offers at a station: its saved activities, the days ahead, and the quantities that are forecast.
[[nodiscard]] Json job_form_json(const QueryContext& context, const Station& station);

/// The text that, added to the daemon's config, announces this job's windows at the station.
[[nodiscard]] std::string job_config_text(const Station& station, const Activity& activity);

}  // namespace buoyd
