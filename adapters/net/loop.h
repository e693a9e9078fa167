#pragma once

#include <memory>

#include "net/clock.h"
#include "net/task.h"

namespace boost::asio {
class io_context;
}

namespace buoyd {

/// The event loop. Nothing on it may block. Only `post`, `busy` and `stop` are safe from other threads.
class Loop final : public Executor {
 public:
  /// Waits are measured on the monotonic clock, so a step of the system's time neither hurries nor stalls them.
  Loop();
  /// Drives `clock` at up to `speed` times real time, but only while no work is under way: no speed skips a poll.
  Loop(SteppedClock& clock, double speed);
  ~Loop() override;
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;

  /// Throws what a job throws, be it one of its own or one of its Workers.
  void run();
  void stop();
  void post(std::function<void()> job) override;

  /// After a time on the daemon's clock.
  void after(Duration wait, std::function<void()> job);
  /// After real time, for what concerns the world outside: pacing, watchdogs, progress.
  void after_real(std::chrono::milliseconds wait, std::function<void()> job);

  [[nodiscard]] auto sleep(Duration wait) {
    return suspend([this, wait](std::function<void()> resume) { after(wait, std::move(resume)); });
  }

  void set_speed(double speed);

  /// Calls `handle` with SIGINT, SIGTERM or SIGHUP each time that one arrives.
  void on_signal(std::function<void(int)> handle);

  /// A driven clock stands still for as long as any of these lives.
  using Busy = std::shared_ptr<void>;
  [[nodiscard]] Busy busy();

  [[nodiscard]] boost::asio::io_context& context();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Threads for work that blocks or takes long. Jobs start in the order given.
class Workers final : public Executor {
 public:
  Workers(Loop& loop, std::size_t threads);
  ~Workers() override;
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  void post(std::function<void()> job) override;
  /// Finishes the jobs that are running and starts no more.
  void stop();

 private:
  struct Pool;
  Loop& loop_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace buoyd
