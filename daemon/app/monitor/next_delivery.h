#pragma once

#include <optional>
#include <span>
#include <vector>

#include "app/monitor/delivery.h"

/// What to send a sink next.
namespace buoyd {

struct NextDelivery {
  std::vector<store::StoredMessage> waiting{};  ///< The messages that this step is about. None if the queue is empty.
  std::vector<Message> to_send{};               ///< The same, or one message that joins them.
  std::optional<store::Delivery> unsent{};      ///< In place of an attempt: why they do not go.
};

/// Takes the stored queue first, then `unstored`, which the store could not take. It only reads.
///
/// No sink gets an `alert.resolved` unless it has had the alert. People are spared what is no longer true, and get the
/// window messages of one review as one message.
[[nodiscard]] NextDelivery next_delivery(store::Database& database, const SinkConfig& sink, const SinkHealth& health,
                                         std::span<const Message> unstored, Time now);

/// The firing alerts that the sink has been told of, stored or not.
[[nodiscard]] std::vector<Message> alerts_to_mirror(store::Database& database, const SinkConfig& sink,
                                                    std::span<const Message> unstored);

/// People are spared such a message if it is no longer true.
[[nodiscard]] bool is_old_news(const SinkConfig& sink, const Message& message, Time now);

/// Whether old news should still wait for its station's first review, which may outdate it.
[[nodiscard]] bool may_wait_for_review(Time started, Time now);

}  // namespace buoyd
