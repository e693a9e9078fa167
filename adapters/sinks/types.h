#pragma once

#include "sinks/sink.h"

/// Each is defined in the file of its name.
namespace buoyd::sinks {

[[nodiscard]] SinkType webhook_type();
[[nodiscard]] SinkType slack_type();
[[nodiscard]] SinkType ntfy_type();
[[nodiscard]] SinkType email_type();
[[nodiscard]] SinkType alertmanager_type();
[[nodiscard]] SinkType influxdb_type();
[[nodiscard]] SinkType mqtt_type();

}  // namespace buoyd::sinks
