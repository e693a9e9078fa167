#include "app/monitor/delivery.h"

#include <utility>
#include <algorithm>

#include <fmt/format.h>

#include "store/changes.h"

namespace buoyd {
namespace {

constexpr Duration first_resend = 2s;
constexpr Duration longest_resend_wait = 5min;
constexpr Duration old_news_after = 1h;
/// Short, since fresh news waits behind the old.
constexpr Duration review_patience = 30s;

LogLine about_sink(spdlog::level::level_enum level, const SinkConfig& sink, const std::string& text) {
  return {level, fmt::format("sink {}: {}", sink.name, text)};
}

}  // namespace

Duration delivery_back_off(std::int64_t failures) {
  return std::min(first_resend * (std::int64_t{1} << std::min<std::int64_t>(failures - 1, 16)), longest_resend_wait);
}

std::size_t batch_limit(const SinkConfig& sink, const SinkHealth& health) {
  return health.singly > 0 ? 1 : sink.type->batch_size;
}

bool is_old_news(const SinkConfig& sink, const Message& message, Time now) {
  const sinks::Audience audience = sink.type->audience;
  return (audience == sinks::Audience::people || audience == sinks::Audience::mirror) &&
         now - message.created > old_news_after;
}

bool may_wait_for_review(Time started, Time now) {
  return abs(now - started) < review_patience;
}

std::optional<store::Delivery> superseded_delivery(store::Database& database, const SinkConfig& sink,
                                                   const store::StoredMessage& message, Time now) {
  if (!store::is_outdated(database, message, sink.name) && !message.is_over(now)) return std::nullopt;
  return store::Delivery{0,   sink.name, store::DeliveryState::superseded,      0,
                         now, {},        "no longer true when it could be sent"};
}

AttemptResult after_attempt(const SinkConfig& sink, SinkHealth& health, std::span<const Message> messages,
                            const sinks::Outcome& outcome, Time now) {
  using Kind = sinks::Outcome::Kind;
  using store::DeliveryState;
  if (outcome.kind == Kind::retry || outcome.kind == Kind::bad_sink) {
    const Duration wait = std::max(delivery_back_off(++health.failures), outcome.retry_after.value_or(0s));
    return {store::Delivery{0, sink.name, DeliveryState::pending, 0, now, now + wait, outcome.detail}, wait,
            note_sink_error(sink, health, outcome.detail, wait)};
  }
  const bool refused = outcome.kind == Kind::bad_message;
  if (refused && messages.size() > 1) {
    health.singly = messages.size();
    return {};
  }
  AttemptResult result{store::Delivery{
      0, sink.name, refused ? DeliveryState::refused : DeliveryState::delivered, 0, now, {}, outcome.detail}};
  if (refused) {
    health.had_trouble = true;
    result.log.push_back(about_sink(
        spdlog::level::err, sink, fmt::format("refused message {} for good: {}", messages.front().id, outcome.detail)));
  } else if (!outcome.detail.empty()) {
    result.log.push_back(about_sink(spdlog::level::warn, sink, outcome.detail));
  }
  if (!std::exchange(health.error, "").empty())
    result.log.push_back(about_sink(spdlog::level::info, sink, "working again"));
  health.failures = 0;
  if (health.singly > 0) --health.singly;
  return result;
}

AttemptResult after_store_error(const SinkConfig& sink, SinkHealth& health, const std::string& error) {
  return {std::nullopt, longest_resend_wait, note_sink_error(sink, health, error, longest_resend_wait)};
}

std::vector<LogLine> note_sink_error(const SinkConfig& sink, SinkHealth& health, const std::string& error,
                                     Duration wait) {
  health.had_trouble = true;
  if (std::exchange(health.error, error) == error) return {};
  return {about_sink(spdlog::level::warn, sink,
                     fmt::format("{}; its messages are kept, and tried again in {}", error, describe_duration(wait)))};
}

void save_delivery(store::Database& database, const SinkConfig& sink, std::span<const store::StoredMessage> messages,
                   store::Delivery delivery) {
  store::Transaction transaction(database, store::Transaction::Durability::relaxed);
  // While a batch waits, its first message speaks for all.
  for (const auto& message : delivery.state == store::DeliveryState::pending ? messages.first(1) : messages) {
    delivery.message = message.serial;
    store::update_delivery(database, delivery);
  }
  if (sink.type->audience != sinks::Audience::data)
    store::note_change(database, store::ChangeKind::message, messages.front().station);
  transaction.commit();
}

void save_mirror_error(store::Database& database, const SinkConfig& sink, const std::string& error) {
  if (!error.empty()) spdlog::warn("sink {}: {}; its firing alerts may lapse", sink.name, error);
  store::Transaction transaction(database, store::Transaction::Durability::relaxed);
  store::set_mirror_error(database, sink.name, error);
  transaction.commit();
}

}  // namespace buoyd
