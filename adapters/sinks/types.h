#pragma once

#include "sinks/sink.h"

/// Each is defined in the file of its name.
namespace buoyd::sinks {

[[nodiscard]] SinkType webhook_type();

}  // namespace buoyd::sinks
