#pragma once

#include "app/common/query_context.h"

namespace buoyd {

/// Prometheus's text format, version 0.0.4. A stale measurement is left out, so that it cannot pass for the present.
[[nodiscard]] std::string metrics_text(const QueryContext& context, bool store_writable = true);

}  // namespace buoyd
