#pragma once

#include <list>
#include <set>

#include "app/monitor/next_delivery.h"
#include "service/runtime.h"

namespace buoyd {

/// Empties the outbox: at least once and in order for each sink, and each sink by itself. Lives on the loop.
class Dispatcher {
 public:
  explicit Dispatcher(Runtime& runtime);

  /// Delivers from now on, whenever there is something to deliver.
  void start();
  /// There may be something new.
  void wake();
  /// The station's alerts and windows have been brought up to date since the start.
  void judged(const std::string& station_id) { unjudged_.erase(station_id); }
  /// Instead of `start`: tries each sink until its outbox is empty or an attempt fails. False if any did.
  Task<bool> drain();

  /// After this nothing resumes the dispatcher's coroutines.
  void stop();

 private:
  struct SinkQueue {
    const SinkConfig* config = nullptr;
    std::unique_ptr<sinks::Sink> sink;
    Task<> task;
    Task<> mirroring;
    std::function<void()> resume;  ///< Set while it waits for work.
    bool woken = false;
    bool saved_once = false;  ///< The first time also finds what was set aside before the start.
    SinkHealth health;
  };
  /// What one attempt leaves to be done.
  struct NextStep {
    bool idle = false;
    std::optional<Duration> wait;
  };

  Task<> serve(SinkQueue& queue);
  Task<> keep_mirroring(SinkQueue& queue);
  Task<> mirror(SinkQueue& queue, std::optional<std::string>& noted_error);
  Task<> drain_working_queues();
  Task<> drain_queue(SinkQueue& queue, std::size_t& unfinished, std::function<void()>& finished);
  Task<NextStep> attempt(SinkQueue& queue);
  Task<AttemptResult> send(SinkQueue& queue, const NextDelivery& next);
  Task<> save(SinkQueue& queue);

  Runtime& runtime_;
  /// Its own thread and connection, so that a delivery never waits behind a parse or a write.
  store::Database outbox_;
  Workers reader_;
  std::list<SinkQueue> queues_;
  std::set<std::string> unjudged_;
  Time started_ = runtime_.clock.now();
};

}  // namespace buoyd
