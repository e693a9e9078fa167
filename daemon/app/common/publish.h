#pragma once

#include "app/common/query_context.h"

namespace buoyd {

/// A message about a station, with the parts that all such messages share filled in.
[[nodiscard]] Message message_about(const QueryContext& context, const Station& station, std::string_view type,
                                    Time time);

/// Closes an alert's or a window's message with how long it is good for, and puts it in the outbox of each sink that
/// its rule and the sink's own filters allow. A silence holds it back, unless it cancels a window that was announced.
void publish(const QueryContext& context, Message message);

void publish_data(const QueryContext& context, const Message& message);

/// Keeps a message in the history and sends it nowhere.
void file_as_history(const QueryContext& context, const Message& message);

/// Sends what silences have held back, if they have ended and it is still news.
void release_silenced(const QueryContext& context);

}  // namespace buoyd
