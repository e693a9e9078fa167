#include "app/monitor/next_delivery.h"
#include "app/monitor/set_aside.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

using OutcomeKind = sinks::Outcome::Kind;
using Texts = std::vector<std::string>;
using store::DeliveryState;

struct DeliveringSite : StoredSite {
  explicit DeliveringSite(const std::string& type = "webhook")
      : StoredSite(at("2024-03-01"), fmt::format("sink = [{{name = 'out', type = '{}', url = '{}://127.0.0.1:1', "
                                                 "rules = ['stale']}}]",
                                                 type, type == "mqtt" ? "mqtt" : "http")) {}

  void queue(MessageType type, const std::string& text, const std::string& topic = "alert/local:a/storm") {
    Message message;
    message.type = type;
    message.created = now;
    message.topic = topic;
    message.title = message.text = text;
    message.id = message_id(message, ++queued);
    store::save_message(database, message, store::MessageOutcome::announced, {"out"});
  }

  NextDelivery next() { return next_delivery(database, sink, health, {}, now); }

  /// One step of the dispatcher, to which the receiver answers so.
  AttemptResult answer(OutcomeKind kind, std::optional<Duration> retry_after = {}) {
    const NextDelivery step = next();
    REQUIRE_FALSE(step.waiting.empty());
    const sinks::Outcome outcome{kind, kind == OutcomeKind::delivered ? "" : "no", retry_after};
    AttemptResult result =
        step.unsent ? AttemptResult{step.unsent} : after_attempt(sink, health, step.waiting, outcome, now);
    if (result.delivery) note_delivery(health, step.waiting, *result.delivery);
    if (saves) save_deliveries(context(), sink, health);
    return result;
  }

  /// Empties the queue, and returns the texts that the receiver takes. It refuses any that holds `refused`.
  Texts deliver_all(const std::string& refused = "nothing") {
    Texts taken;
    for (NextDelivery step = next(); !step.waiting.empty(); step = next()) {
      const bool refuses =
          std::ranges::any_of(step.to_send, [&](const Message& each) { return contains(each.text, refused); });
      for (const Message& message : step.to_send) {
        if (!refuses) taken.push_back(message.text);
      }
      answer(refuses ? OutcomeKind::bad_message : OutcomeKind::delivered);
    }
    return taken;
  }

  store::Backlog backlog() { return store::backlog_of(database, "out"); }
  bool set_aside_fires() { return store::stands_announced(database, "daemon/set_aside/out"); }

  const SinkConfig& sink = config.sinks.at(0);
  SinkHealth health;
  int queued = 0;
  bool saves = true;
};

constexpr MessageType fired_type = MessageType::alert_fired;
constexpr MessageType resolved_type = MessageType::alert_resolved;

}  // namespace

TEST_CASE("a failing sink keeps its messages, and is tried again ever later") {
  DeliveringSite site;
  site.queue(fired_type, "first");
  site.queue(resolved_type, "second");
  const AttemptResult first = site.answer(OutcomeKind::retry);
  CHECK(first.delivery.value().state == DeliveryState::pending);
  CHECK(first.wait == 2s);
  CHECK(first.log.size() == 1);
  const AttemptResult second = site.answer(OutcomeKind::bad_sink);
  CHECK(second.wait == 4s);
  CHECK(second.log.empty());
  CHECK(site.answer(OutcomeKind::retry, 1h).wait == 1h);
  CHECK(delivery_back_off(1000) == 5min);

  CHECK(site.answer(OutcomeKind::delivered).log.at(0).text == "sink out: working again");
  CHECK(site.answer(OutcomeKind::retry).wait == 2s);
}

TEST_CASE("a refused message is tried four times, set aside with an alert, and can be sent again") {
  DeliveringSite site;
  site.queue(fired_type, "storm");
  for (const Duration wait : {2s, 4s, 8s}) CHECK(site.answer(OutcomeKind::bad_message).wait == wait);
  CHECK_FALSE(site.set_aside_fires());
  CHECK(site.answer(OutcomeKind::bad_message).delivery.value().state == DeliveryState::refused);
  CHECK(site.set_aside_fires());
  CHECK_THAT(set_aside_notes(site.context()).at(0), Contains("1 message is set aside for the sink out (no)"));

  CHECK(resend_set_aside(site.context(), {}).json["messages"] == 1);
  CHECK(site.set_aside_fires());
  CHECK(site.deliver_all() == Texts{"storm"});
  CHECK_FALSE(site.set_aside_fires());
}

TEST_CASE("what was refused before the start raises the alert, and discarding it resolves that") {
  DeliveringSite site;
  site.queue(fired_type, "storm");
  store::update_delivery(site.database, {1, "out", DeliveryState::refused, 1, site.now, {}, "HTTP 400"});
  save_deliveries(site.context(), site.sink, site.health);
  CHECK(site.set_aside_fires());
  CHECK(discard_set_aside(site.context(), {}).json["messages"] == 1);
  CHECK_FALSE(site.set_aside_fires());
  CHECK(site.deliver_all().empty());
}

TEST_CASE("a resolution is set aside with its alert, and after a resend the last word is the present state") {
  const bool people = GENERATE(false, true);
  DeliveringSite site(people ? "slack" : "webhook");
  site.queue(fired_type, "bad storm");
  site.queue(resolved_type, "calm");
  site.queue(fired_type, "new storm");
  CHECK(site.deliver_all("bad") == Texts{"new storm"});
  CHECK(site.backlog().set_aside == 2);
  CHECK(resend_set_aside(site.context(), {}).json["messages"] == 2);
  CHECK(site.deliver_all() == (people ? Texts{} : Texts{"bad storm", "calm", "new storm"}));
}

TEST_CASE("a refused batch goes singly, so that only its bad message is set aside") {
  DeliveringSite site("mqtt");
  for (const char* text : {"one", "bad", "three"}) site.queue(MessageType::sea_state, text);
  CHECK(site.deliver_all("bad") == Texts{"one", "three"});
  CHECK(site.backlog().set_aside == 1);
  CHECK(batch_limit(site.sink, site.health) > 1);
}

TEST_CASE("only people are spared old news, and they hear no end without its beginning") {
  const bool people = GENERATE(false, true);
  DeliveringSite site(people ? "slack" : "webhook");
  site.queue(fired_type, "storm");
  site.now += 61min;
  site.queue(resolved_type, "calm");
  site.queue(fired_type, "gale", "alert/local:a/gale");
  site.queue(resolved_type, "unheard of", "alert/local:a/swell");
  CHECK(site.deliver_all() == (people ? Texts{"gale"} : Texts{"storm", "calm", "gale"}));
}

TEST_CASE("a reminder does not outdate its alert") {
  DeliveringSite site("slack");
  site.queue(fired_type, "storm");
  site.now += 2h;
  site.queue(MessageType::alert_reminder, "still");
  CHECK(site.deliver_all() == Texts{"storm", "still"});
}

TEST_CASE("while deliveries cannot be saved each message still goes once and in order") {
  DeliveringSite site;
  site.saves = false;
  site.queue(fired_type, "storm");
  site.queue(resolved_type, "calm");
  CHECK(site.deliver_all() == Texts{"storm", "calm"});
  CHECK(site.backlog().pending == 2);
  save_deliveries(site.context(), site.sink, site.health);
  CHECK(site.backlog().pending == 0);
}

TEST_CASE("people get the window messages of one review as one, losses first") {
  const bool people = GENERATE(false, true);
  DeliveringSite site(people ? "slack" : "webhook");
  site.queue(MessageType::window_opened, "opened", "window/1");
  site.queue(MessageType::window_cancelled, "cancelled", "window/2");
  site.now += 1min;
  site.queue(MessageType::window_changed, "later", "window/3");
  const Message first = site.next().to_send.at(0);
  site.answer(OutcomeKind::retry);
  CHECK(site.next().to_send.at(0).id == first.id);
  CHECK(first.title == (people ? "cancelled (and 1 more)" : "opened"));
  CHECK(site.deliver_all() == (people ? Texts{"cancelled\n\nopened", "later"} : Texts{"opened", "cancelled", "later"}));
}

TEST_CASE("joined messages leave out what is superseded, and keep within the sink's limit") {
  DeliveringSite site("slack");
  const std::string long_text(400, '<');
  site.queue(MessageType::window_opened, "outdated", "window/0");
  for (const char* topic : {"window/1", "window/2", "window/3"})
    site.queue(MessageType::window_opened, long_text, topic);
  site.now += 2h;
  site.queue(MessageType::window_cancelled, "cancelled", "window/0");
  CHECK(site.deliver_all() == Texts{long_text + "\n\n" + long_text, long_text, "cancelled"});
}

TEST_CASE("the first message of a waiting batch carries the error, and a delivery ends them all") {
  DeliveringSite site("mqtt");
  site.queue(MessageType::sea_state, "one");
  site.queue(MessageType::sea_state, "two");
  site.answer(OutcomeKind::retry);
  CHECK(store::deliveries_of(site.database, 1).at(0).error == "no");
  CHECK(store::deliveries_of(site.database, 2).at(0).attempts == 0);
  site.answer(OutcomeKind::delivered);
  CHECK_FALSE(store::any_pending(site.database));
}

}  // namespace buoyd::test
