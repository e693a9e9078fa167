#pragma once

#include "base/random.h"
#include "service/feeds.h"
#include "service/runtime.h"

namespace buoyd {

/// How long to wait after so many failures in a row. `refusal` is for 403, 429 and redirects, by which servers ask
/// to be left alone.
[[nodiscard]] Duration feed_back_off(std::int64_t failures, Duration interval, bool refusal);

/// Polls one feed and keeps its status. A feed that fails or stalls holds up no other.
class Poller final : private Poll {
 public:
  /// Call before the loop runs.
  Poller(Runtime& runtime, FeedPlan plan);

  /// Starts and finishes on the loop. False if the feed failed as a whole.
  Task<bool> poll_once();

  /// With jitter, and with back-off after a failure.
  [[nodiscard]] Duration wait() const { return wait_; }
  [[nodiscard]] const FeedPlan& plan() const { return plan_; }

 private:
  [[nodiscard]] Time now() const override { return runtime_.clock.now(); }
  [[nodiscard]] Executor& workers() override { return runtime_.pool; }
  Task<Known> known() override;
  Task<> remember(const std::string& receipt) override;
  Task<bool> remembers(const std::string& receipt) override;
  Task<Reply> fetch(Request& request) override;
  Task<> store(Batch& batch) override;
  void partly_failed(const std::string& cause) override { error_ = cause; }

  [[nodiscard]] std::string model_name() const { return plan_.model ? plan_.model->name : ""; }
  void settle(bool failed, bool refusal, std::optional<Duration> retry_after);
  void log_outcome(const std::string& previous_error);

  Runtime& runtime_;
  FeedPlan plan_;
  store::Station station_;
  store::FeedStatus status_;
  Random jitter_;
  Duration wait_{};
  std::string problems_logged_;

  // Of the poll under way.
  std::uint64_t turn_ = 0;
  std::shared_ptr<Gate::Pass> pass_;
  std::string error_;
  Problems problems_;
  IngestCounts records_;
  std::size_t in_future_ = 0;
};

}  // namespace buoyd
