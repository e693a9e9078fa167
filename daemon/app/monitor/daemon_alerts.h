#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/common/publish.h"

/// Alerts about buoyd itself. They belong to no station and no silence holds them back.
namespace buoyd {

inline const std::string store_alert_topic = "daemon/store";

/// That the database cannot be written, or with an empty `error`, that it can again. It needs no store. `serial`
/// tells apart two of these in one second.
[[nodiscard]] RoutedMessage store_alert(const Config& config, const std::string& error, Time now, std::int64_t serial);

/// Fires when a sink has messages set aside, and resolves once none is set aside or waiting.
[[nodiscard]] std::vector<RoutedMessage> review_set_aside(const QueryContext& context, const SinkConfig& sink);

/// `2 messages are set aside for the sink ops (HTTP 400). ...`, with what to do about it.
[[nodiscard]] std::string describe_set_aside(const SinkConfig& sink, const store::Backlog& backlog);

}  // namespace buoyd
