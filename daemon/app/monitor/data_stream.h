#pragma once

#include "app/common/publish.h"
#include "data/report.h"

namespace buoyd {

/// For the data sinks: new and revised sea states, and after a new latest one the rolling figures and validation
/// ratios. It only reads.
[[nodiscard]] std::vector<RoutedMessage> data_messages(const QueryContext& context, const Station& station,
                                                       const std::vector<SeaState>& changed);

/// Likewise for new and revised power of the last week. The latest value also carries the capture width.
[[nodiscard]] std::vector<RoutedMessage> power_messages(const QueryContext& context, const Station& station,
                                                        const std::vector<Report>& changed);

}  // namespace buoyd
