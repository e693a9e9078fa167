#include "net/rate_limiter.h"

namespace buoyd {

void RateLimiter::Pass::release() {
  const auto limiter = std::exchange(limiter_, {}).lock();
  if (!limiter) return;
  --(*limiter)->inside_;
  (*limiter)->admit();
}

Task<std::shared_ptr<RateLimiter::Pass>> RateLimiter::enter(std::uint64_t turn) {
  co_await suspend([this, turn](std::function<void()> resume) {
    waiting_.emplace(turn, std::pair{std::move(resume), loop_.busy()});
    admit();
  });
  co_return std::make_shared<Pass>(*this);
}

void RateLimiter::admit() {
  while (!resting_ && inside_ < limits_.at_once && !waiting_.empty()) {
    ++inside_;
    loop_.post(std::move(waiting_.extract(waiting_.begin()).mapped().first));
    if (limits_.spacing == 0ms) continue;
    resting_ = true;
    loop_.after_real(limits_.spacing, [this] {
      resting_ = false;
      admit();
    });
  }
}

std::shared_ptr<void> RateLimiter::release_if_slow(const std::shared_ptr<Pass>& pass) {
  auto token = std::make_shared<std::weak_ptr<Pass>>(pass);
  if (watched_.empty()) loop_.after_real(limits_.patience, [this] { release_overdue(); });
  watched_.push_back({std::chrono::steady_clock::now() + limits_.patience, token});
  return token;
}

void RateLimiter::release_overdue() {
  for (; !watched_.empty(); watched_.pop_front()) {
    const auto still_waiting = watched_.front().token.lock();
    const auto left = watched_.front().deadline - std::chrono::steady_clock::now();
    if (still_waiting && left > 0ms)
      return loop_.after_real(std::chrono::ceil<std::chrono::milliseconds>(left), [this] { release_overdue(); });
    if (const auto slow = still_waiting ? still_waiting->lock() : nullptr) slow->release();
  }
}

}  // namespace buoyd
