#pragma once

#include <deque>
#include <map>
#include <memory>

#include "net/loop.h"

namespace buoyd {

/// Lets a few through at a time, spaced apart, the lowest turn first. Lives on the loop.
class RateLimiter {
 public:
  struct Limits {
    std::size_t at_once = 1;
    std::chrono::milliseconds spacing{};
    std::chrono::milliseconds patience{};  ///< For `release_if_slow`.
  };

  /// Frees its place when released or destroyed, whichever is first.
  class Pass {
   public:
    explicit Pass(RateLimiter& limiter) : limiter_(limiter.self_) {}
    ~Pass() { release(); }
    Pass(const Pass&) = delete;
    Pass& operator=(const Pass&) = delete;
    void release();

   private:
    std::weak_ptr<RateLimiter*> limiter_;
  };

  RateLimiter(Loop& loop, Limits limits) : loop_(loop), limits_(limits) {}
  RateLimiter(const RateLimiter&) = delete;
  RateLimiter& operator=(const RateLimiter&) = delete;
  ~RateLimiter() = default;

  Task<std::shared_ptr<Pass>> enter(std::uint64_t turn);

  /// Releases the pass if the returned token outlives the limiter's patience, so that one who stalls holds up nobody.
  [[nodiscard]] std::shared_ptr<void> release_if_slow(const std::shared_ptr<Pass>& pass);

  /// Admits nobody from now on. Call it before destroying coroutines that may be waiting.
  void close() { self_.reset(); }

 private:
  struct PassDeadline {
    std::chrono::steady_clock::time_point deadline;
    std::weak_ptr<std::weak_ptr<Pass>> token;
  };

  void admit();
  void release_overdue();

  Loop& loop_;
  Limits limits_;
  std::shared_ptr<RateLimiter*> self_ = std::make_shared<RateLimiter*>(this);
  std::size_t inside_ = 0;
  bool resting_ = false;
  std::deque<PassDeadline> watched_;  ///< One timer serves them all, and runs while there is any.
  std::multimap<std::uint64_t, std::pair<std::function<void()>, Loop::Busy>> waiting_;
};

}  // namespace buoyd
