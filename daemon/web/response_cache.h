#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <set>
#include <thread>

#include "net/clock.h"
#include "web/api_request.h"

namespace buoyd {

/// Answers that read a station's whole record, and so can take seconds. Each is kept until the station's data changes.
///
/// A request with `Prefer: respond-async` never waits for one. It is computed on a thread of its own, and until then
/// the reply is 202, with the answer from before the change if there is one.
class ResponseCache {
 public:
  using Work = HttpResponse (*)(const ApiRequest&);

  ResponseCache(const Config& config, const Clock& clock, ErrorHistoryCache& memory);

  /// Safe from any thread. Throws BadRequest.
  [[nodiscard]] HttpResponse answer(const ApiRequest& call, Work work);

 private:
  using Steady = std::chrono::steady_clock;

  struct Kept {
    HttpResponse response;
    std::int64_t last_change = 0;  ///< Of those that it takes into account.
    Time computed_for;
    Steady::time_point finished;
  };
  struct Job {
    std::string key;
    HttpRequest request;
    std::map<std::string, std::string> parameters;
    Work work;
  };

  [[nodiscard]] std::shared_ptr<const Kept> find(const std::string& key);
  [[nodiscard]] static Kept compute(const ApiRequest& call, Work work);
  /// Null if it is not done in the moment that a request may wait.
  [[nodiscard]] std::shared_ptr<const Kept> compute_aside(Job job);
  /// The answer that was just computed aside, for the first to ask; otherwise null.
  [[nodiscard]] std::shared_ptr<const Kept> collect(const std::string& key);
  void keep(const std::string& key, Kept answer);
  void do_jobs(const std::stop_token& stop);

  const Config& config_;
  const Clock& clock_;
  ErrorHistoryCache& memory_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::map<std::string, std::shared_ptr<const Kept>> kept_;
  std::set<std::string> uncollected_;
  std::deque<Job> jobs_;  ///< The first is under way.
  std::jthread thread_;
};

}  // namespace buoyd
