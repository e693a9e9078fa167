#pragma once

#include <utility>
#include <coroutine>
#include <exception>
#include <functional>
#include <optional>

/// Just enough coroutine support to write "ask, wait, ask again" as straight code. Asio has its own, but its headers
/// would then reach every feed and sink.
///
/// GCC 12 destroys some temporaries twice in an expression that holds `co_await`. Name every argument that has a
/// destructor, and capture by reference in lambdas.
namespace buoyd {

namespace detail {

template <class T>
struct Result {
  std::optional<T> value;
  void return_value(T result) { value.emplace(std::move(result)); }
  T take() { return std::move(*value); }
};

template <>
struct Result<void> {
  void return_void() {}
  void take() {}
};

/// Takes a detached task's exception to whatever resumed the task. Clang 16 miscompiles a coroutine that throws it.
inline thread_local std::exception_ptr detached_failure;

inline void resume(std::coroutine_handle<> suspended) {
  suspended.resume();
  if (detached_failure) std::rethrow_exception(std::exchange(detached_failure, nullptr));
}

}  // namespace detail

/// Runs when it is awaited or started. Destroying it abandons the work, so stop whatever could resume it first.
template <class T = void>
class [[nodiscard]] Task {
 public:
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct ResumeCaller : std::suspend_always {
    std::coroutine_handle<> await_suspend(Handle finished) noexcept { return finished.promise().caller; }
  };

  struct promise_type : detail::Result<T> {
    std::coroutine_handle<> caller = std::noop_coroutine();
    std::exception_ptr failure;
    bool detached = false;

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    ResumeCaller final_suspend() noexcept { return {}; }
    void unhandled_exception() { (detached ? detail::detached_failure : failure) = std::current_exception(); }
  };

  Task() = default;
  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task& operator=(Task&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Task() {
    if (handle_) handle_.destroy();
  }

  /// For a task that nothing awaits. If it fails, the exception leaves whatever resumed it, and so ends `Loop::run`.
  void start() {
    handle_.promise().detached = true;
    detail::resume(handle_);
  }
  [[nodiscard]] bool done() const { return handle_.done(); }

  [[nodiscard]] bool await_ready() const noexcept { return false; }
  std::coroutine_handle<> await_suspend(std::coroutine_handle<> caller) noexcept {
    handle_.promise().caller = caller;
    return handle_;
  }
  T await_resume() {
    if (handle_.promise().failure) std::rethrow_exception(handle_.promise().failure);
    return handle_.promise().take();
  }

 private:
  explicit Task(Handle handle) : handle_(handle) {}

  Handle handle_;
};

/// Suspends, and hands `begin` the function that resumes. `begin` must not touch the coroutine's state after that
/// function may have been called.
template <class Begin>
struct Suspension : std::suspend_always {
  Begin begin;

  void await_suspend(std::coroutine_handle<> suspended) {
    Begin own_copy = begin;
    own_copy(std::function<void()>([suspended] { detail::resume(suspended); }));
  }
};

template <class Begin>
[[nodiscard]] Suspension<Begin> suspend(Begin begin) {
  return {{}, begin};
}

/// Somewhere that jobs run: the event loop or a pool of threads.
class Executor {
 public:
  virtual ~Executor() = default;
  /// Safe from any thread.
  virtual void post(std::function<void()> job) = 0;

  /// `co_await executor.enter()` carries on there.
  [[nodiscard]] auto enter() {
    return suspend([this](std::function<void()> resume) { post(std::move(resume)); });
  }
};

/// Runs `job` on `worker`, and returns or throws on `home`.
template <class Job>
Task<std::invoke_result_t<Job>> run_on(Executor& worker, Executor& home, Job job) {
  using Value = std::invoke_result_t<Job>;
  detail::Result<Value> result;
  std::exception_ptr failure;
  co_await worker.enter();
  try {
    if constexpr (std::is_void_v<Value>) {
      job();
    } else {
      result.return_value(job());
    }
  } catch (...) {
    failure = std::current_exception();
  }
  co_await home.enter();
  if (failure) std::rethrow_exception(failure);
  co_return result.take();
}

}  // namespace buoyd
