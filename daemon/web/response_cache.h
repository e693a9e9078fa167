#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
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
  [[nodiscard]] HttpResponse answer(const ApiRequest& request, Work work);

 private:
  using Steady = std::chrono::steady_clock;

  struct Answer {
    HttpResponse response;
    std::int64_t last_change = 0;  ///< Of those that it takes into account.
    Time computed_for;
    Steady::time_point finished;
  };
  struct Entry {
    std::shared_ptr<const Answer> answer{};
    bool awaited = false;  ///< It was computed in the background, and nobody has come back for it yet.
  };
  struct Job {
    std::string key;
    HttpRequest request;
    std::map<std::string, std::string> parameters;
    Work work;
  };

  [[nodiscard]] static Answer compute(const ApiRequest& request, Work work);
  /// The entry as it is now. Only the first caller that `collects` finds it awaited.
  [[nodiscard]] Entry look_up(const std::string& key, bool collects);
  /// An answer other than `outdated`, or null if there is none within the moment that a request may wait.
  [[nodiscard]] std::shared_ptr<const Answer> compute_in_background(Job job, const Answer* outdated);
  /// The caller holds the mutex.
  void insert(const std::string& key, Answer answer, bool awaited);
  void do_jobs(const std::stop_token& stop);

  const Config& config_;
  const Clock& clock_;
  ErrorHistoryCache& memory_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::map<std::string, Entry> entries_;
  std::deque<Job> jobs_;  ///< The first is under way.
  std::jthread thread_;
};

}  // namespace buoyd
