#pragma once

#include <string>
#include <vector>

#include "app/common/query_context.h"
#include "store/outbox.h"

/// Who gets a message. Routing only reads, and saving only writes.
namespace buoyd {

/// A message about a station, with the parts that all such messages share filled in.
[[nodiscard]] Message message_about(const QueryContext& context, const Station& station, MessageType type, Time time);

struct RoutedMessage {
  Message message;
  store::MessageOutcome outcome = store::MessageOutcome::history;
  std::vector<std::string> sinks{};
};

enum class Recipients : std::uint8_t { all, all_despite_silence, programs };

/// Closes an alert's or a window's message with how long it is good for, and adds it to `outgoing` for each sink that
/// its rule and the sink's own filters allow. A silence holds it back, unless it is a loss to an announced window.
/// What `outgoing` already holds counts as said.
void route(const QueryContext& context, Message message, std::vector<RoutedMessage>& outgoing,
           Recipients recipients = Recipients::all);

/// The sinks that take the station's data.
[[nodiscard]] std::vector<std::string> data_sinks(const Config& config, const std::string& station_id);

/// Puts the messages in the history and the outbox, in order. A data message gets its id here, from the store's count
/// of changes. Call it inside a transaction.
void save_messages(store::Database& database, const std::vector<RoutedMessage>& messages);

/// Call it once they are committed, so that the log claims nothing that the store lacks.
void log_messages(const std::vector<RoutedMessage>& messages);

struct HeldMessageUpdate {
  std::vector<store::StoredMessage> released{};  ///< No longer held, whether they go out or not.
  std::vector<RoutedMessage> messages{};
};

/// What silences have held back goes out once they have ended, if it is still news.
[[nodiscard]] HeldMessageUpdate review_held_messages(const QueryContext& context);
void save_held_messages(store::Database& database, const HeldMessageUpdate& update);

}  // namespace buoyd
