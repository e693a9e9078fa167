#include "net/loop.h"

#include <utility>
#include <algorithm>
#include <csignal>
#include <map>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>

namespace buoyd {

namespace asio = boost::asio;
using Steady = std::chrono::steady_clock;

struct Loop::State {
  // Declared before the context, whose abandoned jobs still count themselves out as it is destroyed.
  std::atomic<int> busy_count = 0;
  std::atomic<bool> closing = false;
  SteppedClock* clock = nullptr;
  double speed = 1;
  asio::io_context context;
  asio::steady_timer pace{context};
  Steady::time_point paced_until = Steady::now();
  bool pacing = false;
  std::multimap<Time, std::function<void()>> due;
  std::optional<asio::signal_set> signals;
  std::function<void(int)> handle_signal;

  /// Moves the driven clock one step towards the next job, once the real time for that step has passed.
  void advance() {
    if (clock == nullptr || pacing || busy_count > 0 || due.empty()) return;
    const Duration longest_step{static_cast<std::int64_t>(std::clamp(speed / 4, 1.0, 1e6))};
    const Duration step = std::clamp(due.begin()->first - clock->now(), 0s, longest_step);
    const std::chrono::duration<double> real_step(static_cast<double>(step.count()) / speed);
    paced_until = std::max(paced_until, Steady::now() - 50ms) + std::chrono::duration_cast<Steady::duration>(real_step);
    pacing = true;
    const Time target = clock->now() + step;
    if (paced_until <= Steady::now()) return asio::post(context, [this, target] { reach(target); });
    pace.expires_at(paced_until);
    pace.async_wait([this, target](const boost::system::error_code& /*never cancelled*/) { reach(target); });
  }

  void reach(Time target) {
    pacing = false;
    if (busy_count > 0 || due.empty()) return;
    clock->set(std::max(clock->now(), std::min(target, due.begin()->first)));
    while (!due.empty() && due.begin()->first <= clock->now()) due.extract(due.begin()).mapped()();
    advance();
  }

  void await_signal() {
    signals->async_wait([this](const boost::system::error_code& cancelled, int number) {
      if (cancelled) return;
      handle_signal(number);
      await_signal();
    });
  }
};

Loop::Loop() : state_(std::make_unique<State>()) {}

Loop::Loop(SteppedClock& clock, double speed) : Loop() {
  state_->clock = &clock;
  state_->speed = speed;
}

Loop::~Loop() {
  state_->closing = true;
}

void Loop::run() {
  const auto keep_running = asio::make_work_guard(state_->context);
  state_->advance();
  state_->context.run();
}

void Loop::stop() {
  state_->context.stop();
}

void Loop::post(std::function<void()> job) {
  asio::post(state_->context, [job = std::move(job), working = busy()] { job(); });
}

void Loop::after(Duration wait, std::function<void()> job) {
  if (state_->clock == nullptr) return after_real(wait, std::move(job));
  state_->due.emplace(state_->clock->now() + wait, std::move(job));
  asio::post(state_->context, [state = state_.get()] { state->advance(); });
}

void Loop::after_real(std::chrono::milliseconds wait, std::function<void()> job) {
  auto timer = std::make_shared<asio::steady_timer>(state_->context, wait);
  timer->async_wait([timer, job = std::move(job)](const boost::system::error_code& /*never cancelled*/) { job(); });
}

void Loop::set_speed(double speed) {
  state_->speed = speed;
}

void Loop::on_signal(std::function<void(int)> handle) {
  state_->handle_signal = std::move(handle);
  state_->signals.emplace(state_->context, SIGINT, SIGTERM, SIGHUP);
  state_->await_signal();
}

Loop::Busy Loop::busy() {
  if (state_->clock == nullptr) return nullptr;
  ++state_->busy_count;
  return {state_.get(), [](State* state) {
            if (--state->busy_count == 0 && !state->closing) asio::post(state->context, [state] { state->advance(); });
          }};
}

asio::io_context& Loop::context() {
  return state_->context;
}

struct Workers::Pool : asio::thread_pool {
  using thread_pool::thread_pool;
};

Workers::Workers(Loop& loop, std::size_t threads) : loop_(loop), pool_(std::make_unique<Pool>(threads)) {}

Workers::~Workers() = default;

void Workers::post(std::function<void()> job) {
  asio::post(pool_->get_executor(), [this, job = std::move(job), working = loop_.busy()] {
    std::exception_ptr failure;
    try {
      job();
    } catch (...) {
      failure = std::current_exception();
    }
    // Posted after the handler has ended, so that the two threads never hold the exception together.
    if (failure) loop_.post([failure = std::move(failure)] { std::rethrow_exception(failure); });
  });
}

void Workers::stop() {
  pool_->stop();
  pool_->join();
}

}  // namespace buoyd
