#include "service/runtime.h"

#include <algorithm>
#include <thread>

#include <spdlog/spdlog.h>

#include "store/outbox.h"

namespace buoyd {
namespace {

constexpr std::size_t polls_at_once = 6;
/// A poll that has waited this long for a server gives its place to the next.
constexpr auto poll_patience = 500ms;
/// After so many, an update is decided on the writer, so that a busy import cannot hold up an alert for ever.
constexpr int tries_on_the_pool = 3;

}  // namespace

Runtime::Runtime(const Config& settings, Loop& event_loop, const Clock& time, StoreUpdater::Role role)
    : config(settings),
      loop(event_loop),
      clock(time),
      updater(settings, time, role),
      outage(settings, time, updater, role),
      transport(event_loop, settings.user_agent()),
      polls(event_loop, {polls_at_once, 0ms, poll_patience}),
      history(event_loop, {1, 0ms}),
      pool(event_loop, std::clamp(std::thread::hardware_concurrency(), 2U, 4U)),
      writer_(event_loop, 1) {}

Task<Update> Runtime::update(const StoreUpdater::Decide& decide) {
  for (int tries = 0; tries < tries_on_the_pool; ++tries) {
    StoreUpdater::Decision decision = updater.decide(decide);
    if (decision.update.is_empty()) co_return std::move(decision.update);
    const bool written = co_await write(pool, [&] { return outage.write(decision); });
    if (written) co_return std::move(decision.update);
  }
  Update decided = co_await write(pool, [&] { return updater.decide_and_write(decide); });
  co_return decided;
}

void Runtime::announce_changes() {
  const bool in_outage = !outage.error().empty();
  const std::int64_t rows = updater.database().rows_written();
  if (std::exchange(rows_announced_, rows) == rows && !in_outage) return;
  after_write();
  try {
    if (!in_outage && !store::any_pending(updater.database())) return;
  } catch (const store::StoreError& error) {
    spdlog::debug("the outbox cannot be read: {}", error.what());
  }
  loop.post(on_messages);
}

void Runtime::stop() {
  pool.stop();
  writer_.stop();
  polls.close();
  history.close();
  transport.close();
}

}  // namespace buoyd
