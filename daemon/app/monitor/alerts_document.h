#pragma once

#include "app/common/document.h"
#include "app/common/query_context.h"
#include "store/outbox.h"

namespace buoyd {

/// Messages, newest first, each with the state of its deliveries; and the silences in force.
[[nodiscard]] Document alerts_document(const QueryContext& context, const store::HistoryFilter& filter);

}  // namespace buoyd
