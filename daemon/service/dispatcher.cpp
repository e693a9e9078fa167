#include "service/dispatcher.h"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "store/changes.h"

namespace buoyd {
namespace {

using Kind = sinks::Outcome::Kind;
namespace state = store::delivery_state;

constexpr Duration first_resend = 2s;
constexpr Duration longest_resend_wait = 5min;
constexpr Duration mirror_interval = 1min;
/// People are spared a message older than this if it is no longer true.
constexpr Duration old_news = 1h;
/// After a start, old news waits so long at most for its station's first review, since fresh news waits behind it.
constexpr Duration review_patience = 30s;

}  // namespace

Duration delivery_back_off(std::int64_t failures) {
  return std::min(first_resend * (std::int64_t{1} << std::min<std::int64_t>(failures - 1, 16)), longest_resend_wait);
}

Dispatcher::Dispatcher(Runtime& runtime)
    : runtime_(runtime), outbox_(runtime.config.database, store::Database::Access::read), reader_(runtime.loop, 1) {
  for (const StationConfig& station : runtime.config.stations) unjudged_.insert(station.id.text());
  const sinks::SinkContext context{runtime.loop, runtime.transport, runtime.config.web.url};
  for (const SinkConfig& config : runtime.config.sinks) {
    SinkQueue& queue = queues_.emplace_back();
    queue.config = &config;
    queue.sink = config.type->make(config.settings, context);
  }
}

void Dispatcher::start() {
  for (SinkQueue& queue : queues_) {
    queue.task = serve(queue);
    queue.task.start();
    if (queue.config->type->audience != sinks::Audience::mirror) continue;
    queue.mirroring = keep_mirroring(queue);
    queue.mirroring.start();
  }
}

void Dispatcher::stop() {
  reader_.stop();
  for (SinkQueue& queue : queues_) queue.sink->close();
}

Task<> Dispatcher::mirror(SinkQueue& queue, std::optional<std::string>& noted_error) {
  const auto firing =
      co_await run_on(reader_, runtime_.loop, [&] { return store::firing_messages(outbox_, queue.config->name); });
  const std::vector<Message> messages(firing.begin(), firing.end());
  sinks::Outcome outcome;
  if (!messages.empty()) outcome = co_await queue.sink->deliver(messages);
  if (outcome.detail == noted_error) co_return;
  if (!outcome.detail.empty())
    spdlog::warn("sink {}: {}; its firing alerts may lapse", queue.config->name, outcome.detail);
  co_await runtime_.write(runtime_.loop, [&] {
    store::Transaction transaction(runtime_.recorder.database(), store::Transaction::Durability::relaxed);
    store::set_mirror_error(runtime_.recorder.database(), queue.config->name, outcome.detail);
    transaction.commit();
  });
  noted_error = outcome.detail;
}

Task<> Dispatcher::keep_mirroring(SinkQueue& queue) {
  for (std::optional<std::string> noted_error;;) {
    try {
      co_await mirror(queue, noted_error);
    } catch (const std::exception& error) {
      note_error(queue, error.what(), mirror_interval);
    }
    co_await runtime_.loop.sleep(mirror_interval);
  }
}

bool Dispatcher::is_old_news(const SinkQueue& queue, const Message& message) const {
  const sinks::Audience audience = queue.config->type->audience;
  return (audience == sinks::Audience::people || audience == sinks::Audience::mirror) &&
         runtime_.clock.now() - message.created > old_news;
}

/// True if the message was set aside for the present state.
Task<bool> Dispatcher::give_way(SinkQueue& queue, std::span<const store::StoredMessage> messages) {
  const store::StoredMessage& message = messages.front();
  const Time now = runtime_.clock.now();
  if (!is_old_news(queue, message)) co_return false;
  const bool outdated =
      co_await run_on(reader_, runtime_.loop, [&] { return store::is_outdated(outbox_, message, queue.config->name); });
  if (!outdated && !message.is_over(now)) co_return false;
  const store::Delivery result{
      0, queue.config->name, std::string(state::superseded), 0, now, {}, "no longer true when it could be sent"};
  co_await record(queue, messages, result);
  co_return true;
}

void Dispatcher::wake() {
  for (SinkQueue& queue : queues_) {
    queue.woken = true;
    if (queue.resume) runtime_.loop.post(std::exchange(queue.resume, nullptr));
  }
}

Task<> Dispatcher::serve(SinkQueue& queue) {
  for (;;) {
    queue.woken = false;
    const Step step = co_await attempt(queue);
    if (step.wait) {
      co_await runtime_.loop.sleep(*step.wait);
    } else if (step.idle && !queue.woken) {
      co_await suspend([&queue](std::function<void()> resume) { queue.resume = std::move(resume); });
    }
  }
}

Task<> Dispatcher::drain_queue(SinkQueue& queue, std::size_t& unfinished, std::function<void()>& finished) {
  for (Step step; !step.idle && !step.wait;) step = co_await attempt(queue);
  if (--unfinished == 0) runtime_.loop.post(finished);
}

Task<bool> Dispatcher::drain() {
  std::size_t unfinished = queues_.size();
  std::function<void()> finished;
  if (queues_.empty()) co_return true;
  co_await suspend([&](std::function<void()> resume) {
    finished = std::move(resume);
    for (SinkQueue& queue : queues_) {
      queue.task = drain_queue(queue, unfinished, finished);
      queue.task.start();
    }
  });
  co_return std::ranges::none_of(queues_, &SinkQueue::trouble);
}

void Dispatcher::note_error(SinkQueue& queue, const std::string& error, Duration wait) {
  queue.trouble = true;
  if (error != queue.error) {
    spdlog::warn("sink {}: {}; its messages are kept, and tried again in {}", queue.config->name, error,
                 describe_duration(wait));
  }
  queue.error = error;
}

Task<Dispatcher::Step> Dispatcher::attempt(SinkQueue& queue) {
  try {
    const auto limit = static_cast<std::int64_t>(queue.singly > 0 ? 1 : queue.config->type->batch_size);
    const auto pending = co_await run_on(reader_, runtime_.loop,
                                         [&] { return store::pending_messages(outbox_, queue.config->name, limit); });
    if (pending.empty()) co_return Step{true, {}};

    const bool may_have_lapsed = is_old_news(queue, pending.front()) && unjudged_.contains(pending.front().station);
    if (may_have_lapsed && abs(runtime_.clock.now() - started_) < review_patience) co_return Step{false, 1s};
    const bool gave_way = co_await give_way(queue, pending);
    if (gave_way) co_return Step{};

    const std::vector<Message> messages(pending.begin(), pending.end());
    const sinks::Outcome outcome = co_await queue.sink->deliver(messages);
    store::Delivery result{0,  queue.config->name, std::string(state::delivered), 0, runtime_.clock.now(),
                           {}, outcome.detail};
    Step step;
    if (outcome.kind == Kind::retry || outcome.kind == Kind::bad_sink) {
      step.wait = std::max(delivery_back_off(++queue.failures), outcome.retry_after.value_or(0s));
      result.state = state::pending;
      result.next_try = *result.last_try + *step.wait;
      note_error(queue, outcome.detail, *step.wait);
    } else if (outcome.kind == Kind::bad_message && pending.size() > 1) {
      queue.singly = pending.size();
      co_return step;
    } else {
      if (outcome.kind == Kind::bad_message) {
        result.state = state::refused;
        queue.trouble = true;
        spdlog::error("sink {}: refused message {} for good: {}", queue.config->name, pending.front().id,
                      outcome.detail);
      } else if (!outcome.detail.empty()) {
        spdlog::warn("sink {}: {}", queue.config->name, outcome.detail);
      }
      if (!std::exchange(queue.error, "").empty()) spdlog::info("sink {}: working again", queue.config->name);
      queue.failures = 0;
      queue.singly -= std::min<std::size_t>(queue.singly, 1);
    }
    co_await record(queue, pending, result);
    co_return step;
  } catch (const std::exception& error) {
    // The store is in trouble. What was sent but not marked goes again, with the same id.
    note_error(queue, error.what(), longest_resend_wait);
    co_return Step{false, longest_resend_wait};
  }
}

Task<> Dispatcher::record(const SinkQueue& queue, std::span<const store::StoredMessage> messages,
                          const store::Delivery& result) {
  co_await runtime_.write(runtime_.loop, [&] {
    store::Database& database = runtime_.recorder.database();
    store::Transaction transaction(database, store::Transaction::Durability::relaxed);
    // While a batch waits, its first message speaks for all.
    for (const auto& message : result.state == state::pending ? messages.first(1) : messages) {
      store::Delivery delivery = result;
      delivery.message = message.serial;
      store::update_delivery(database, delivery);
    }
    if (queue.config->type->audience != sinks::Audience::data)
      store::note_change(database, "message", messages.front().station);
    transaction.commit();
  });
}

}  // namespace buoyd
