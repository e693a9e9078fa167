#pragma once

#include "app/ingest/store_outage.h"
#include "config/config.h"
#include "net/curl_transport.h"
#include "net/rate_limiter.h"

namespace buoyd {

/// The threads and connections that feeds and sinks share. The loop waits on sockets and timers, the pool parses,
/// computes and decides, and one writer changes the database.
class Runtime {
 public:
  Runtime(const Config& settings, Loop& event_loop, const Clock& time,
          StoreUpdater::Role role = StoreUpdater::Role::daemon);
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime() { stop(); }

  /// After this nothing resumes a coroutine, so they may be destroyed. The loop must have stopped.
  void stop();

  /// Runs `job` on the writer, and returns or throws on `home`.
  template <class Job>
  Task<std::invoke_result_t<Job>> write(Executor& home, Job job) {
    return run_on(writer_, home, [this, job] {
      const struct AnnounceOnExit {
        Runtime& runtime;
        ~AnnounceOnExit() { runtime.announce_changes(); }
      } announcer{*this};
      try {
        return job();
      } catch (const store::StoreError& error) {
        outage.note_failure(error);
        throw;
      }
    });
  }

  /// Decides on the pool and has the writer store the result, deciding again if another write came first. Starts and
  /// finishes on the pool.
  Task<Update> update(const StoreUpdater::Decide& decide);

  /// Calls `job` on the loop once the writer has done all that it was given before.
  void after_pending_writes(std::function<void()> job) {
    writer_.post([this, job = std::move(job)] { loop.post(job); });
  }

  const Config& config;
  Loop& loop;
  const Clock& clock;
  StoreUpdater updater;
  StoreOutage outage;
  CurlTransport transport;
  /// Bounds the memory that polls hold at once.
  RateLimiter polls;
  /// History comes one feed at a time, and takes no live poll's place.
  RateLimiter history;
  Workers pool;
  /// Called on the writer after each write that changed something or failed.
  std::function<void()> after_write = [] {};
  /// Called on the loop after a write, if a sink may have something to do.
  std::function<void()> on_messages = [] {};

 private:
  void announce_changes();

  std::int64_t rows_announced_ = 0;
  Workers writer_;
};

}  // namespace buoyd
