#include "web/response_cache.h"

#include <algorithm>

#include "base/strings.h"
#include "store/changes.h"

namespace buoyd {
namespace {

constexpr std::size_t most_kept_bytes = std::size_t{8} << 20U;
constexpr std::size_t most_kept_answers = 200;
constexpr std::size_t most_jobs = 16;
constexpr auto longest_wait = 40ms;
/// Time alone changes an answer too, as its period moves on.
constexpr Duration current_for = 1h;
constexpr Duration worth_showing_for = 24h;
/// Whoever comes back for an answer gets it even if the data has changed again, or a busy station's would never come.
constexpr auto collection_time = 10s;

std::string key_of(const ApiRequest& call) {
  auto parameters = call.parameters;
  parameters.erase("token");
  return call.request.path + dump(parameters);
}

bool has_changed(const ApiRequest& call, std::int64_t last_seen) {
  const Station station = call.station();
  const auto changes = store::changes_after(call.context.database, last_seen);
  const bool some_forgotten = !changes.empty() && changes.front().id != last_seen + 1;
  return some_forgotten || std::ranges::any_of(changes, [&](const store::Change& change) {
           return change.is_of_data() && (change.station == station.id || change.station == station.config.wind_from);
         });
}

HttpResponse still_computing(const HttpResponse* earlier) {
  return {202,
          "application/json",
          R"({"status":"computing","earlier":)" + (earlier != nullptr ? earlier->body : "null") + "}",
          {{"Retry-After", "1"}, {"Preference-Applied", "respond-async"}}};
}

}  // namespace

ResponseCache::ResponseCache(const Config& config, const Clock& clock, ErrorHistoryCache& memory)
    : config_(config),
      clock_(clock),
      memory_(memory),
      thread_([this](const std::stop_token& stop) { do_jobs(stop); }) {}

HttpResponse ResponseCache::answer(const ApiRequest& call, Work work) {
  const std::string key = key_of(call);
  const bool will_wait = !contains(lower(call.request.header("prefer")), "respond-async");
  if (const auto awaited = will_wait ? nullptr : collect(key)) return awaited->response;
  const auto kept = find(key);
  const auto is_within = [&](Duration age) {
    return kept && kept->response.status == 200 && abs(call.context.now - kept->computed_for) < age;
  };
  if (is_within(current_for) && !has_changed(call, kept->last_change)) return kept->response;
  if (will_wait) {
    const Kept fresh = compute(call, work);
    keep(key, fresh);
    return fresh.response;
  }

  if (const auto quick = compute_aside({key, call.request, call.parameters, work})) return quick->response;
  return still_computing(is_within(worth_showing_for) ? &kept->response : nullptr);
}

std::shared_ptr<const ResponseCache::Kept> ResponseCache::find(const std::string& key) {
  const std::lock_guard lock(mutex_);
  const auto found = kept_.find(key);
  return found == kept_.end() ? nullptr : found->second;
}

std::shared_ptr<const ResponseCache::Kept> ResponseCache::collect(const std::string& key) {
  const std::lock_guard lock(mutex_);
  if (uncollected_.erase(key) == 0) return nullptr;
  const auto& kept = kept_.at(key);
  return Steady::now() - kept->finished < collection_time ? kept : nullptr;
}

ResponseCache::Kept ResponseCache::compute(const ApiRequest& call, Work work) {
  const std::int64_t last_change = store::newest_change(call.context.database);
  return {work(call), last_change, call.context.now, {}};
}

std::shared_ptr<const ResponseCache::Kept> ResponseCache::compute_aside(Job job) {
  const std::string key = job.key;
  std::unique_lock lock(mutex_);
  const auto is_queued = [&] { return std::ranges::find(jobs_, key, &Job::key) != jobs_.end(); };
  if (!is_queued()) {
    if (jobs_.size() >= most_jobs) return nullptr;
    jobs_.push_back(std::move(job));
    changed_.notify_all();
  }
  if (!changed_.wait_for(lock, longest_wait, std::not_fn(is_queued))) return nullptr;
  lock.unlock();
  return collect(key);
}

void ResponseCache::keep(const std::string& key, Kept answer) {
  answer.finished = Steady::now();
  const std::lock_guard lock(mutex_);
  kept_[key] = std::make_shared<const Kept>(std::move(answer));
  std::size_t bytes = 0;
  for (const auto& [name, kept] : kept_) bytes += kept->response.body.size();
  while (kept_.size() > 1 && (bytes > most_kept_bytes || kept_.size() > most_kept_answers)) {
    const auto oldest = std::ranges::min_element(kept_, {}, [](const auto& entry) { return entry.second->finished; });
    bytes -= oldest->second->response.body.size();
    uncollected_.erase(oldest->first);
    kept_.erase(oldest);
  }
}

void ResponseCache::do_jobs(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return !jobs_.empty(); }) && !stop.stop_requested()) {
    const Job job = jobs_.front();
    lock.unlock();
    Kept answer;
    try {
      store::Database database(config_.database, store::Database::Access::read);
      const store::Snapshot snapshot(database);
      const QueryContext context{database, config_, clock_.now(), &memory_};
      answer = compute({context, job.request, job.parameters}, job.work);
    } catch (const std::exception& error) {
      answer.response = failure_response(job.request, error);
    }

    keep(job.key, std::move(answer));
    lock.lock();
    if (kept_.contains(job.key)) uncollected_.insert(job.key);
    jobs_.pop_front();
    changed_.notify_all();
  }
}

}  // namespace buoyd
