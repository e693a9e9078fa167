#include "net/patience.h"

#include <memory>

namespace buoyd {

namespace {

struct WatchedWork {
  bool finished = false;
  std::exception_ptr failure;
  std::function<void()> waiter;

  void wake() {
    if (waiter) std::exchange(waiter, nullptr)();
  }
};

Task<> run_watched(Loop& loop, Task<> work, std::shared_ptr<WatchedWork> watched) {
  try {
    co_await work;
  } catch (...) {
    watched->failure = std::current_exception();
  }
  watched->finished = true;
  // Posted, since the waiter destroys this coroutine.
  loop.post([watched] { watched->wake(); });
}

}  // namespace

Task<> run_with_patience(Loop& loop, Task<> work, std::chrono::milliseconds patience, Task<> meanwhile) {
  const auto watched = std::make_shared<WatchedWork>();
  const auto until_woken = [&watched](std::function<void()> resume) { watched->waiter = std::move(resume); };
  Task<> running = run_watched(loop, std::move(work), watched);
  running.start();
  loop.after_real(patience, [watched] { watched->wake(); });
  co_await suspend(until_woken);

  std::exception_ptr failure;
  try {
    if (!watched->finished) co_await meanwhile;
  } catch (...) {
    failure = std::current_exception();
  }
  if (!watched->finished) co_await suspend(until_woken);
  if (watched->failure) failure = watched->failure;
  if (failure) std::rethrow_exception(failure);
}

}  // namespace buoyd
