#include "web/status_refresher.h"

#include <utility>
#include <chrono>

#include <spdlog/spdlog.h>

namespace buoyd {
namespace {

/// One poll makes several writes in a row, and its station should be computed once.
constexpr auto pause_between_refreshes = 50ms;
/// Another program's writes and the clock wake nobody.
constexpr auto longest_refresher_sleep = 1s;
/// The WAL file grows for as long as a snapshot is open.
constexpr auto longest_refresh = 500ms;
/// A failure discards the cache, and a damaged database would fail again after much work.
constexpr Duration rest_after_failure = 10min;

}  // namespace

StatusRefresher::StatusRefresher(const Config& config, const Clock& clock)
    : config_(config), clock_(clock), thread_([this](const std::stop_token& stop) { keep_refreshing(stop); }) {}

std::string StatusRefresher::stations_json(Page page) {
  std::string text;
  answer([&](StatusCache& cache, Time now) { text = cache.stations_json(now, page, take_buffer()); });
  return text;
}

std::string StatusRefresher::metrics(bool store_writable) {
  std::string text;
  answer([&](StatusCache& cache, Time now) { text = cache.metrics(now, store_writable, take_buffer()); });
  return text;
}

void StatusRefresher::reuse(std::string text) {
  const std::lock_guard lock(buffer_mutex_);
  if (text.capacity() > buffer_.capacity()) buffer_ = std::move(text);
}

std::string StatusRefresher::take_buffer() {
  const std::lock_guard lock(buffer_mutex_);
  return std::exchange(buffer_, {});
}

void StatusRefresher::wake() {
  const std::lock_guard lock(wake_mutex_);
  if (!std::exchange(pending_, true)) woken_.notify_one();
}

void StatusRefresher::answer(const Work& work) {
  ++requests_waiting_;
  const std::lock_guard lock(cache_mutex_);
  --requests_waiting_;
  use_cache(work);
}

void StatusRefresher::use_cache(const Work& work) {
  const Time now = clock_.now();
  try {
    if (!cache_) cache_.emplace(database_.emplace(config_.database, store::Database::Access::read), config_);
    const store::Snapshot snapshot(database_.value());
    work(*cache_, now);
    failed_.reset();
  } catch (...) {
    cache_.reset();
    database_.reset();
    failed_ = now;
    throw;
  }
}

bool StatusRefresher::refresh_some(const std::stop_token& stop) {
  const std::lock_guard lock(cache_mutex_);
  if (failed_ && abs(clock_.now() - *failed_) < rest_after_failure) return true;

  const auto deadline = std::chrono::steady_clock::now() + longest_refresh;
  const auto must_stop = [&] {
    return requests_waiting_ > 0 || stop.stop_requested() || std::chrono::steady_clock::now() > deadline;
  };
  bool finished = true;
  try {
    use_cache([&](StatusCache& cache, Time now) { finished = cache.prepare(now, must_stop); });
  } catch (const std::exception& error) {
    // The next request meets the same error and reports it.
    spdlog::debug("the stations' status cannot be prepared: {}", error.what());
  }
  return finished;
}

void StatusRefresher::keep_refreshing(const std::stop_token& stop) {
  for (bool finished = true; !stop.stop_requested(); finished = refresh_some(stop)) {
    std::unique_lock lock(wake_mutex_);
    if (finished) woken_.wait_for(lock, stop, longest_refresher_sleep, [this] { return pending_; });
    woken_.wait_for(lock, stop, pause_between_refreshes, [] { return false; });
    pending_ = false;
  }
}

}  // namespace buoyd
