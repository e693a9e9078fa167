#include "service/dispatcher.h"

#include <algorithm>

namespace buoyd {
namespace {

constexpr Duration mirror_interval = 1min;

}  // namespace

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
  co_await runtime_.write(runtime_.loop,
                          [&] { save_mirror_error(runtime_.updater.database(), *queue.config, outcome.detail); });
  noted_error = outcome.detail;
}

Task<> Dispatcher::keep_mirroring(SinkQueue& queue) {
  for (std::optional<std::string> noted_error;;) {
    try {
      co_await mirror(queue, noted_error);
    } catch (const std::exception& error) {
      write_to_log(note_sink_error(*queue.config, queue.health, error.what(), mirror_interval));
    }
    co_await runtime_.loop.sleep(mirror_interval);
  }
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
    const NextStep step = co_await attempt(queue);
    if (step.wait) {
      co_await runtime_.loop.sleep(*step.wait);
    } else if (step.idle && !queue.woken) {
      co_await suspend([&queue](std::function<void()> resume) { queue.resume = std::move(resume); });
    }
  }
}

Task<> Dispatcher::drain_queue(SinkQueue& queue, std::size_t& unfinished, std::function<void()>& finished) {
  for (NextStep step; !step.idle && !step.wait;) step = co_await attempt(queue);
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
  co_return std::ranges::none_of(queues_, [](const SinkQueue& queue) { return queue.health.had_trouble; });
}

Task<AttemptResult> Dispatcher::send(SinkQueue& queue, std::span<const store::StoredMessage> pending) {
  const SinkConfig& sink = *queue.config;
  const store::StoredMessage& first = pending.front();
  const Time now = runtime_.clock.now();
  if (is_old_news(sink, first, now)) {
    AttemptResult unsent;
    if (unjudged_.contains(first.station) && may_wait_for_review(started_, now)) {
      unsent.wait = 1s;
      co_return unsent;
    }
    const auto superseded =
        co_await run_on(reader_, runtime_.loop, [&] { return superseded_delivery(outbox_, sink, first, now); });
    unsent.delivery = superseded;
    if (unsent.delivery) co_return unsent;
  }
  const std::vector<Message> messages(pending.begin(), pending.end());
  const sinks::Outcome outcome = co_await queue.sink->deliver(messages);
  co_return after_attempt(sink, queue.health, messages, outcome, runtime_.clock.now());
}

Task<Dispatcher::NextStep> Dispatcher::attempt(SinkQueue& queue) {
  const SinkConfig& sink = *queue.config;
  try {
    const auto limit = static_cast<std::int64_t>(batch_limit(sink, queue.health));
    const auto pending =
        co_await run_on(reader_, runtime_.loop, [&] { return store::pending_messages(outbox_, sink.name, limit); });
    if (pending.empty()) co_return NextStep{true, {}};
    const AttemptResult result = co_await send(queue, pending);
    write_to_log(result.log);
    if (result.delivery) {
      co_await runtime_.write(runtime_.loop,
                              [&] { save_delivery(runtime_.updater.database(), sink, pending, *result.delivery); });
    }
    co_return NextStep{false, result.wait};
  } catch (const std::exception& error) {
    const AttemptResult result = after_store_error(sink, queue.health, error.what());
    write_to_log(result.log);
    co_return NextStep{false, result.wait};
  }
}

}  // namespace buoyd
