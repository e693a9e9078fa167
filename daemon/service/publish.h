#pragma once

#include "query/scope.h"

namespace buoyd {

/// A message about a station, with the parts that all such messages share filled in.
[[nodiscard]] Message message_about(const Scope& scope, const Station& station, std::string_view type, Time time);

/// Puts a message in the outbox of each sink that the rule and the sink's own filters allow.
void publish(const Scope& scope, const Message& message, const Selection& sinks);

/// Keeps a message in the history and sends it nowhere.
void file_as_history(const Scope& scope, const Message& message);

}  // namespace buoyd
