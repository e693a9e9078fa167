#include "app/monitor/delivery.h"

#include "support/stored_site.h"

namespace buoyd::test {
namespace {

using OutcomeKind = sinks::Outcome::Kind;
using store::DeliveryState;

struct DeliveringSite : StoredSite {
  DeliveringSite()
      : StoredSite(at("2024-03-01"), R"(
sink = [{name = 'hook', type = 'webhook', url = 'http://127.0.0.1:1/'},
        {name = 'chat', type = 'slack', url = 'http://127.0.0.1:1/'},
        {name = 'broker', type = 'mqtt', url = 'mqtt://127.0.0.1:1'}]
)") {}

  AttemptResult answer(OutcomeKind kind, std::size_t count = 1, std::optional<Duration> retry_after = {}) {
    const sinks::Outcome outcome{kind, kind == OutcomeKind::delivered ? "" : "no", retry_after};
    return after_attempt(broker, health, std::vector<Message>(count), outcome, now);
  }

  void queue(MessageType type) {
    Message message;
    message.type = type;
    message.topic = "alert/local:a/storm";
    message.id = message_id(message, 0);
    store::save_message(database, message, store::MessageOutcome::announced, {"chat"});
  }

  const SinkConfig& hook = config.sinks.at(0);
  const SinkConfig& chat = config.sinks.at(1);
  const SinkConfig& broker = config.sinks.at(2);
  SinkHealth health;
};

}  // namespace

TEST_CASE("a failing sink keeps its messages, and is tried again ever later") {
  DeliveringSite site;
  const AttemptResult first = site.answer(OutcomeKind::retry);
  CHECK(first.delivery.value().state == DeliveryState::pending);
  CHECK(first.wait == 2s);
  CHECK(first.log.size() == 1);
  const AttemptResult second = site.answer(OutcomeKind::bad_sink);
  CHECK(second.wait == 4s);
  CHECK(second.log.empty());
  CHECK(site.answer(OutcomeKind::retry, 1, 1h).wait == 1h);
  CHECK(delivery_back_off(1000) == 5min);

  CHECK(site.answer(OutcomeKind::delivered).log.at(0).text == "sink broker: working again");
  CHECK(site.answer(OutcomeKind::retry).wait == 2s);
}

TEST_CASE("a refused batch goes singly, so that only its bad message is given up") {
  DeliveringSite site;
  CHECK_FALSE(site.answer(OutcomeKind::bad_message, 2).delivery);
  CHECK(batch_limit(site.broker, site.health) == 1);
  CHECK(site.answer(OutcomeKind::delivered).delivery.value().state == DeliveryState::delivered);
  CHECK_FALSE(site.health.had_trouble);
  CHECK(site.answer(OutcomeKind::bad_message).delivery.value().state == DeliveryState::refused);
  CHECK(site.health.had_trouble);
  CHECK(batch_limit(site.broker, site.health) > 1);
}

TEST_CASE("only people are spared old news, and only if it is no longer true") {
  DeliveringSite site;
  site.queue(MessageType::alert_fired);
  const auto fired = store::pending_messages(site.database, "chat", 1).at(0);
  CHECK_FALSE(is_old_news(site.chat, fired, fired.created + 1h));
  CHECK(is_old_news(site.chat, fired, fired.created + 61min));
  CHECK_FALSE(is_old_news(site.hook, fired, fired.created + 61min));

  site.queue(MessageType::alert_reminder);
  CHECK_FALSE(superseded_delivery(site.database, site.chat, fired, site.now));
  site.queue(MessageType::alert_resolved);
  CHECK(superseded_delivery(site.database, site.chat, fired, site.now).value().state == DeliveryState::superseded);
}

TEST_CASE("the first message of a waiting batch carries the error, and a delivery ends them all") {
  DeliveringSite site;
  site.queue(MessageType::alert_fired);
  site.queue(MessageType::alert_resolved);
  const auto pending = store::pending_messages(site.database, "chat", 2);
  save_delivery(site.database, site.chat, pending, {0, "chat", DeliveryState::pending, 0, site.now, site.now, "no"});
  CHECK(store::deliveries_of(site.database, pending[0].serial).at(0).error == "no");
  CHECK(store::deliveries_of(site.database, pending[1].serial).at(0).attempts == 0);
  save_delivery(site.database, site.chat, pending, {0, "chat", DeliveryState::delivered, 0, site.now, {}, ""});
  CHECK_FALSE(store::any_pending(site.database));
}

}  // namespace buoyd::test
