#pragma once

#include <optional>
#include <vector>

#include "app/common/query_context.h"
#include "store/forecasts.h"
#include "validation/storm_skill.h"

namespace buoyd {

/// Each time is taken from the newest cycle that has it at these leads.
struct StormsAtLead {
  LeadBin leads{};
  StormSkill skill{};
};

struct ModelStorms {
  double height_m = 0;
  StormsAtLead overall{};
  std::vector<StormsAtLead> by_lead{};  ///< By days of lead.
};

struct StormRequest {
  Period period{};
  LeadBin leads{};
  std::optional<Period> by_lead_period{};
  std::optional<double> height_m{};  ///< By default the buoy's 95th percentile, which is the same for every model.
};

/// Nothing if the buoy has no height in the period.
[[nodiscard]] std::optional<ModelStorms> model_storms(const QueryContext& context, const store::ModelKey& model,
                                                      const StormRequest& request);

}  // namespace buoyd
