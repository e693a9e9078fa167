#pragma once

#include "app/common/publish.h"

namespace buoyd {

/// For the data sinks: new and revised sea states, and after a new latest one the rolling figures and validation
/// ratios. It only reads.
[[nodiscard]] std::vector<RoutedMessage> data_messages(const QueryContext& context, const Station& station,
                                                       const std::vector<SeaState>& changed);

}  // namespace buoyd
