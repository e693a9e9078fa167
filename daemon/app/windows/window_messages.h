#pragma once

#include "app/windows/plan.h"
#include "data/message.h"

namespace buoyd {

/// As it is stored and sent: `tentative`, `confirmed`, and so on.
[[nodiscard]] std::string_view name_of(Window::State state);

/// The first line says what to do.
[[nodiscard]] Message window_message(const QueryContext& context, const Station& station, const ActivityConfig& config,
                                     const StationPlan& plan, const WindowNews& news);

[[nodiscard]] std::string digest_topic(const Station& station, const Activity& activity);
/// The announced windows of the next three days. The plan must be for listing.
[[nodiscard]] Message digest_message(const QueryContext& context, const Station& station, const ActivityConfig& config,
                                     const StationPlan& plan);

}  // namespace buoyd
