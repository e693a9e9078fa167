#pragma once

#include "query/scope.h"
#include "store/outbox.h"
#include "views/document.h"

namespace buoyd {

/// Messages, newest first, each with the state of its deliveries; and the silences in force.
[[nodiscard]] Document alerts_document(const Scope& scope, const store::HistoryFilter& filter);

}  // namespace buoyd
