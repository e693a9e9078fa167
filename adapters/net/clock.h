#pragma once

#include <atomic>

#include "base/time.h"

namespace buoyd {

class Clock {
 public:
  virtual ~Clock() = default;
  /// Safe from any thread.
  [[nodiscard]] virtual Time now() const = 0;
};

[[nodiscard]] inline Time wall_time() {
  return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

/// The system's time, or time that runs at the same rate from another start.
class RunningClock final : public Clock {
 public:
  explicit RunningClock(std::optional<Time> start = {}) : start_(start) {}

  [[nodiscard]] Time now() const override {
    return start_ ? *start_ + std::chrono::floor<Duration>(std::chrono::steady_clock::now() - started_) : wall_time();
  }

 private:
  std::optional<Time> start_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

/// Stands still until it is set.
class SteppedClock final : public Clock {
 public:
  explicit SteppedClock(Time start) : now_(start) {}

  [[nodiscard]] Time now() const override { return now_; }
  void set(Time time) { now_ = time; }

 private:
  std::atomic<Time> now_;
};

}  // namespace buoyd
