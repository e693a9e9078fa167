#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "app/monitor/status_cache.h"
#include "net/clock.h"

namespace buoyd {

/// Shares a StatusCache between requests, and keeps it ready on a thread of its own. The thread only saves time:
/// each answer checks the store itself.
///
/// Safe from any thread.
class StatusRefresher {
 public:
  StatusRefresher(const Config& config, const Clock& clock);

  [[nodiscard]] std::string stations_json(Page page);
  [[nodiscard]] std::string metrics(bool store_writable);

  /// Takes back an answer that is no longer needed. Fresh memory for megabytes would be half of the next one's cost.
  void reuse(std::string text);

  /// The store may have changed.
  void wake();

 private:
  using Work = std::function<void(StatusCache&, Time now)>;

  /// Runs `work` ahead of the thread's.
  void answer(const Work& work);
  /// The caller holds `cache_mutex_`.
  void use_cache(const Work& work);

  [[nodiscard]] std::string take_buffer();

  /// Returns false if there is more to do.
  bool refresh_some(const std::stop_token& stop);
  void keep_refreshing(const std::stop_token& stop);

  const Config& config_;
  const Clock& clock_;

  std::mutex cache_mutex_;
  std::optional<store::Database> database_;
  std::optional<StatusCache> cache_;
  std::optional<Time> failed_;  ///< When the cache was last used, if that failed.

  std::atomic<int> requests_waiting_ = 0;

  std::mutex buffer_mutex_;
  std::string buffer_;

  std::mutex wake_mutex_;
  std::condition_variable_any woken_;
  bool pending_ = true;
  std::jthread thread_;
};

}  // namespace buoyd
