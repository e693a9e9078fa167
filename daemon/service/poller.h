#pragma once

#include "app/ingest/feed_plans.h"
#include "app/ingest/feed_status.h"
#include "base/random.h"
#include "service/runtime.h"

namespace buoyd {

/// Polls one feed and keeps its status. A feed that fails or stalls holds up no other.
class Poller final : private Poll {
 public:
  /// Call before the loop runs.
  Poller(Runtime& runtime, FeedPlan plan);

  /// Starts and finishes on the loop. False if the feed failed as a whole.
  Task<bool> poll_once();

  /// From the last poll to the next: with jitter, and with back-off after a failure.
  [[nodiscard]] Duration wait() const { return status_.next_try.value() - status_.last_try.value(); }
  [[nodiscard]] const FeedPlan& plan() const { return plan_; }
  [[nodiscard]] const PollResult& poll_result() const { return poll_result_; }

  /// The same without keeping the feed's status, for a command that runs beside the daemon.
  Task<bool> fetch_all();

  /// Called on a worker thread.
  std::function<void(std::size_t, std::size_t, const std::string&)> on_progress;

 private:
  [[nodiscard]] Time now() const override { return runtime_.clock.now(); }
  [[nodiscard]] Executor& workers() override { return runtime_.pool; }
  Task<StoredStationInfo> known() override;
  Task<> remember(const std::string& receipt) override;
  Task<> remember_all(std::span<const std::string> receipts) override;
  Task<bool> remembers(const std::string& receipt) override;
  Task<StoredTide> stored_tide(const TideDatum& wanted) override;
  Task<> change_tide_datum(const TideDatumChange& change) override;
  Task<std::vector<Reply>> fetch_each(std::span<Request> requests) override;
  Task<> store(Batch& batch) override;
  void store_if_delayed(Batch&& news) override;
  void partly_failed(const std::string& cause) override { poll_result_.error = cause; }
  void progress(std::size_t done, std::size_t total, const std::string& detail) override;
  void lacks(const std::string& what, Period period) override { poll_result_.lacking.emplace_back(what, period); }
  Task<> send_each(std::span<Request> requests, std::vector<Reply>& replies);
  Task<> store_delayed_news();
  Task<> store_measurements(Batch& batch);
  Task<> store_forecast(Batch& batch);

  [[nodiscard]] std::string model_name() const { return plan_.model ? plan_.model->name : ""; }
  [[nodiscard]] RateLimiter& limiter() const { return plan_.history ? runtime_.history : runtime_.polls; }
  [[nodiscard]] Arrival arrival() const { return plan_.history ? Arrival::history : Arrival::live; }

  Runtime& runtime_;
  FeedPlan plan_;
  store::Station station_;
  store::FeedStatus status_;
  Random jitter_;
  PollLog log_;

  // Of the poll under way.
  std::uint64_t turn_ = 0;
  std::shared_ptr<RateLimiter::Pass> pass_;
  PollResult poll_result_;
  std::optional<Batch> news_;
  std::chrono::steady_clock::time_point news_due_;
};

}  // namespace buoyd
