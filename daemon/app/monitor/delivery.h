#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/common/log_line.h"
#include "config/config.h"
#include "store/outbox.h"

/// What to send a sink next, and what follows from its answer.
namespace buoyd {

/// How delivering to one sink has gone since the start.
struct SinkHealth {
  std::int64_t failures = 0;  ///< In a row.
  std::size_t singly = 0;     ///< So many go one at a time, to find the bad message of a refused batch.
  std::string error{};
  bool had_trouble = false;
};

/// How long to wait after so many failed attempts in a row.
[[nodiscard]] Duration delivery_back_off(std::int64_t failures);

/// The most messages for the next attempt.
[[nodiscard]] std::size_t batch_limit(const SinkConfig& sink, const SinkHealth& health);

/// People are spared such a message if it is no longer true.
[[nodiscard]] bool is_old_news(const SinkConfig& sink, const Message& message, Time now);

/// Whether old news should still wait for its station's first review, which may outdate it.
[[nodiscard]] bool may_wait_for_review(Time started, Time now);

/// For old news: its end, if a later message outdates it or its window is over.
[[nodiscard]] std::optional<store::Delivery> superseded_delivery(store::Database& database, const SinkConfig& sink,
                                                                 const store::StoredMessage& message, Time now);

struct AttemptResult {
  std::optional<store::Delivery> delivery{};  ///< What to store for the messages.
  std::optional<Duration> wait{};             ///< Before the next attempt.
  std::vector<LogLine> log{};
};

[[nodiscard]] AttemptResult after_attempt(const SinkConfig& sink, SinkHealth& health, std::span<const Message> messages,
                                          const sinks::Outcome& outcome, Time now);

/// When the store is in trouble. What was sent but not marked goes again, with the same id.
[[nodiscard]] AttemptResult after_store_error(const SinkConfig& sink, SinkHealth& health, const std::string& error);

/// Notes an error that keeps messages waiting. It is logged only if it is new.
[[nodiscard]] std::vector<LogLine> note_sink_error(const SinkConfig& sink, SinkHealth& health, const std::string& error,
                                                   Duration wait);

/// In a transaction of its own.
void save_delivery(store::Database& database, const SinkConfig& sink, std::span<const store::StoredMessage> messages,
                   store::Delivery delivery);

/// Logs and stores how repeating the firing alerts to a sink went; `error` is empty if it went well.
void save_mirror_error(store::Database& database, const SinkConfig& sink, const std::string& error);

}  // namespace buoyd
