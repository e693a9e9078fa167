#pragma once

#include "data/message.h"
#include "text/json.h"

namespace buoyd::sinks {

/// A message as programs get it: `{"type": ..., "timestamp": ..., "data": {...}}`.
[[nodiscard]] Json payload_of(const Message& message);

}  // namespace buoyd::sinks
