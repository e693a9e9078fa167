#pragma once

#include "app/common/document.h"
#include "app/common/query_context.h"

/// What an operator can do with messages that a sink has refused. Each throws UsageError for an unknown sink.
namespace buoyd {

/// Queues them again, in their old order, for the daemon to deliver.
[[nodiscard]] Document resend_set_aside(const QueryContext& context, const Selection& sinks);

[[nodiscard]] Document discard_set_aside(const QueryContext& context, const Selection& sinks);

/// A sentence for each sink that has any.
[[nodiscard]] std::vector<std::string> set_aside_notes(const QueryContext& context);

}  // namespace buoyd
