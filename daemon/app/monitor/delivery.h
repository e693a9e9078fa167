#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/common/log_line.h"
#include "app/common/query_context.h"
#include "store/outbox.h"

/// What follows from a sink's answer.
namespace buoyd {

/// A message that the receiver objects to is tried so many times before it is set aside.
constexpr int tries_before_setting_aside = 4;

struct UnsavedDelivery {
  store::Delivery delivery{};
  std::string station{};
};

/// How delivering to one sink has gone since the start.
struct SinkHealth {
  std::int64_t failures = 0;  ///< In a row.
  int refusals = 0;           ///< Of the messages that are now first in the queue.
  std::size_t singly = 0;     ///< So many go one at a time, to find the bad message of a refused batch.
  std::string error{};
  bool had_trouble = false;
  bool stopped = false;  ///< Until the config is reloaded.
  /// What the store does not know yet, by message id. While it cannot be written, this keeps messages from repeating.
  std::map<std::string, UnsavedDelivery> unsaved{};
};

/// How long to wait after so many failed attempts in a row.
[[nodiscard]] Duration delivery_back_off(std::int64_t failures);

/// The most messages for the next attempt.
[[nodiscard]] std::size_t batch_limit(const SinkConfig& sink, const SinkHealth& health);

struct AttemptResult {
  std::optional<store::Delivery> delivery{};  ///< What to store for the messages.
  std::optional<Duration> wait{};             ///< Before the next attempt.
  std::vector<LogLine> log{};
};

[[nodiscard]] AttemptResult after_attempt(const SinkConfig& sink, SinkHealth& health,
                                          std::span<const store::StoredMessage> messages, const sinks::Outcome& outcome,
                                          Time now);

/// When the outbox cannot be read.
[[nodiscard]] AttemptResult after_store_error(const SinkConfig& sink, SinkHealth& health, const std::string& error);

/// Notes an error that keeps messages waiting. It is logged only if it is new.
[[nodiscard]] std::vector<LogLine> note_sink_error(const SinkConfig& sink, SinkHealth& health, const std::string& error,
                                                   Duration wait);

/// Adds to `health.unsaved`.
void note_delivery(SinkHealth& health, std::span<const store::StoredMessage> messages, const store::Delivery& delivery);

/// Stores `health.unsaved` and empties it, and brings the sink's `set_aside` alert up to date. In a transaction of its
/// own.
void save_deliveries(const QueryContext& context, const SinkConfig& sink, SinkHealth& health);

/// Logs and stores how repeating the firing alerts to a sink went; `error` is empty if it went well.
void save_mirror_error(store::Database& database, const SinkConfig& sink, const std::string& error);

/// The outcome's detail, and what follows from it.
[[nodiscard]] std::string describe_outcome(const sinks::Outcome& outcome);

}  // namespace buoyd
