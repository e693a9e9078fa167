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
  const std::vector<Message> unstored = runtime_.outage.unstored_for(queue.config->name);
  const auto messages =
      co_await run_on(reader_, runtime_.loop, [&] { return alerts_to_mirror(outbox_, *queue.config, unstored); });
  sinks::Outcome outcome;
  if (!messages.empty()) outcome = co_await queue.sink->deliver(messages);
  queue.health.stopped |= outcome.kind == sinks::Outcome::Kind::gone;
  const std::string error = describe_outcome(outcome);
  if (error == noted_error || runtime_.outage.blocks_writes()) co_return;
  co_await runtime_.write(runtime_.loop, [&] { save_mirror_error(runtime_.updater.database(), *queue.config, error); });
  noted_error = error;
}

Task<> Dispatcher::keep_mirroring(SinkQueue& queue) {
  for (std::optional<std::string> noted_error; !queue.health.stopped;) {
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
  for (NextStep step; !step.idle && !step.wait;) {
    step = co_await attempt(queue);
    // The count of refusals ends with this run, so a refused message gets all its tries now.
    if (!step.wait || queue.health.failures > 0 || queue.health.refusals == 0) continue;
    const Duration wait = *std::exchange(step.wait, std::nullopt);
    co_await runtime_.loop.sleep(wait);
  }
  if (--unfinished == 0) runtime_.loop.post(finished);
}

Task<> Dispatcher::drain_working_queues() {
  const auto works = [](const SinkQueue& queue) { return queue.health.failures == 0; };
  auto unfinished = static_cast<std::size_t>(std::ranges::count_if(queues_, works));
  std::function<void()> finished;
  if (unfinished == 0) co_return;
  co_await suspend([&](std::function<void()> resume) {
    finished = std::move(resume);
    for (SinkQueue& queue : queues_) {
      if (!works(queue)) continue;
      queue.task = drain_queue(queue, unfinished, finished);
      queue.task.start();
    }
  });
}

Task<bool> Dispatcher::drain() {
  co_await drain_working_queues();
  // One sink's refusal raises an alert for sinks that may have finished by then.
  co_await drain_working_queues();
  co_return std::ranges::none_of(queues_, [](const SinkQueue& queue) { return queue.health.had_trouble; });
}

Task<AttemptResult> Dispatcher::send(SinkQueue& queue, const NextDelivery& next) {
  const store::StoredMessage& first = next.waiting.front();
  const Time now = runtime_.clock.now();
  AttemptResult unsent;
  if (is_old_news(*queue.config, first, now) && unjudged_.contains(first.station) &&
      may_wait_for_review(started_, now)) {
    unsent.wait = 1s;
    co_return unsent;
  }
  unsent.delivery = next.unsent;
  if (unsent.delivery) co_return unsent;
  const sinks::Outcome outcome = co_await queue.sink->deliver(next.to_send);
  co_return after_attempt(*queue.config, queue.health, next.waiting, outcome, runtime_.clock.now());
}

/// If the store cannot take them, they stay in memory until it can.
Task<> Dispatcher::save(SinkQueue& queue) {
  if ((queue.saved_once && queue.health.unsaved.empty()) || runtime_.outage.blocks_writes()) co_return;
  const auto save_all = [&] {
    // A delivery may be of a message that is not stored yet.
    if (runtime_.outage.blocks_writes()) return;
    save_deliveries({runtime_.updater.database(), runtime_.config, runtime_.clock.now()}, *queue.config, queue.health);
    queue.saved_once = true;
  };
  try {
    co_await runtime_.write(runtime_.loop, save_all);
  } catch (const store::StoreError&) {
    queue.health.had_trouble = true;
  }
}

Task<Dispatcher::NextStep> Dispatcher::attempt(SinkQueue& queue) {
  const SinkConfig& sink = *queue.config;
  try {
    const std::vector<Message> unstored = runtime_.outage.unstored_for(sink.name);
    const auto choose = [&] { return next_delivery(outbox_, sink, queue.health, unstored, runtime_.clock.now()); };
    NextDelivery next;
    if (!queue.health.stopped) next = co_await run_on(reader_, runtime_.loop, choose);
    AttemptResult result;
    if (!next.waiting.empty()) result = co_await send(queue, next);
    write_to_log(result.log);
    if (result.delivery) note_delivery(queue.health, next.waiting, *result.delivery);
    co_await save(queue);
    co_return NextStep{next.waiting.empty(), result.wait};
  } catch (const std::exception& error) {
    const AttemptResult result = after_store_error(sink, queue.health, error.what());
    write_to_log(result.log);
    co_return NextStep{false, result.wait};
  }
}

}  // namespace buoyd
