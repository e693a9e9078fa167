#pragma once

#include "data/message.h"
#include "store/database.h"

/// Messages, and their deliveries to each sink. Alerts stay as history; data goes once every sink has it.
namespace buoyd::store {

/// What was done with a message. `history` is for old news, which is kept and not sent.
enum class MessageOutcome : std::uint8_t { announced, history, silenced, data };

/// `refused` is for a message that is set aside until someone sends it again or discards it.
enum class DeliveryState : std::uint8_t { pending, delivered, refused, superseded, dropped };

/// As they are stored and shown.
[[nodiscard]] std::string_view name_of(MessageOutcome outcome);
[[nodiscard]] std::string_view name_of(DeliveryState state);

struct StoredMessage : Message {
  std::int64_t serial = 0;
  MessageOutcome outcome = MessageOutcome::announced;
  bool followed = false;  ///< Of a held message: a later one on its topic has changed the matter.
};

struct Delivery {
  std::int64_t message = 0;
  std::string sink;
  DeliveryState state = DeliveryState::pending;
  std::int64_t attempts = 0;
  std::optional<Time> last_try;
  std::optional<Time> next_try;
  std::string error;
};

/// Saving a message again queues it only for the sinks that have not had it. It updates the outcome, unless that was
/// `announced`.
void save_message(Database& database, const Message& message, MessageOutcome outcome,
                  const std::vector<std::string>& sinks);

/// The oldest messages that wait for a sink.
[[nodiscard]] std::vector<StoredMessage> pending_messages(Database& database, std::string_view sink,
                                                          std::int64_t limit);

[[nodiscard]] std::optional<std::int64_t> message_serial(Database& database, std::string_view id);

/// Takes over the state, times and error, and adds `attempts` to those counted so far.
void update_delivery(Database& database, const Delivery& delivery);

[[nodiscard]] std::vector<Delivery> deliveries_of(Database& database, std::int64_t message);

/// The newest message on a topic that was announced, and if a sink is named, queued for it.
[[nodiscard]] std::optional<StoredMessage> last_announced(Database& database, std::string_view topic,
                                                          std::string_view sink = {});

/// Whether that message is there and has not closed its topic.
[[nodiscard]] bool stands_announced(Database& database, std::string_view topic, std::string_view sink = {});

/// When the newest message on a topic was made, whatever became of it.
[[nodiscard]] std::optional<Time> last_created(Database& database, std::string_view topic);

/// Whether a later message on the same topic, queued for the sink, makes this one untrue or needless.
[[nodiscard]] bool is_outdated(Database& database, const StoredMessage& message, std::string_view sink);

/// Whether the sink has already had a later message on the same topic.
[[nodiscard]] bool is_overtaken(Database& database, const StoredMessage& message, std::string_view sink);

struct EarlierDelivery {
  std::string message_id;
  MessageType type;
  DeliveryState state;
};
/// The last few before this one on its topic, newest first, without the superseded and dropped ones.
[[nodiscard]] std::vector<EarlierDelivery> earlier_deliveries(Database& database, const StoredMessage& message,
                                                              std::string_view sink);

/// For each alert that is firing and that the sink has been told of, the last message.
[[nodiscard]] std::vector<StoredMessage> firing_messages(Database& database, std::string_view sink);

/// Silenced messages, until they are released.
[[nodiscard]] std::vector<StoredMessage> held_messages(Database& database);
void release_held(Database& database, std::int64_t serial);

/// Puts what was set aside back in the sink's queue, in its old place, and returns how many messages that was.
std::int64_t requeue_set_aside(Database& database, std::string_view sink);
/// Where a waiting message is older than one that the sink has had on its topic, queues the newest of those again.
void requeue_latest_on_topics(Database& database, std::string_view sink);
/// Gives up on what was set aside, and returns how many messages that was.
std::int64_t discard_set_aside(Database& database, std::string_view sink);

/// Gives up on what waits or is set aside for sinks other than these, which have left the config.
void drop_deliveries_except(Database& database, const std::vector<std::string>& sinks);

struct HistoryFilter {
  std::string station;  ///< Empty: any.
  std::string rule;
  Period period;
  std::int64_t before_serial = INT64_MAX;
  std::int64_t limit = 100;
};
/// Newest first.
[[nodiscard]] std::vector<StoredMessage> message_history(Database& database, const HistoryFilter& filter);

struct Backlog {
  std::int64_t pending = 0;
  std::string error;  ///< Of the first message that waits, or else of repeating the firing alerts.
  std::optional<Time> next_try;
  std::int64_t set_aside = 0;
  std::string set_aside_error;  ///< Of the first of those.
};
[[nodiscard]] Backlog backlog_of(Database& database, std::string_view sink);
[[nodiscard]] bool any_pending(Database& database);

/// Empty once it works again.
void set_mirror_error(Database& database, std::string_view sink, std::string_view error);

}  // namespace buoyd::store
