#include "bench/crowd.h"

#include "base/strings.h"
#include "demo/feed_server.h"

namespace buoyd::bench {
namespace {

/// No file changes more often.
constexpr Duration report_interval = 10min;
constexpr std::size_t fresh_bytes = 4096;

std::size_t first_row(const std::string& text) {
  return text.find("\n2") + 1;
}

}  // namespace

HttpResponse Crowd::answer(HttpRequest request, Time now) {
  if (contains(request.path, "/wave/")) return replay::answer_as_provider(simulated_, request, now);
  const auto name = request.path.rfind('/') + 1;
  const bool realtime = contains(request.path, "realtime2");
  if (request.path.size() < name + stand_in.size() || (!realtime && archive_ == nullptr))
    return {404, "text/plain", ""};
  request.path.replace(name, stand_in.size(), stand_in);

  const std::lock_guard lock(mutex_);
  now -= now.time_since_epoch() % report_interval;
  if (std::exchange(replies_time_, now) != now) replies_.clear();
  const std::string key = request.path + request.header("range") + request.header("if-none-match");
  if (!replies_.contains(key)) replies_[key] = replay::answer_as_provider(realtime ? *this : *archive_, request, now);
  return replies_[key];
}

/// Simulates only the new rows, and lets as many bytes of old ones go.
std::optional<std::string> Crowd::file(const std::string& path, Time now, std::size_t wanted_bytes) const {
  const auto head = simulated_.file(path, now, fresh_bytes);
  if (!head) return std::nullopt;
  std::string& whole = realtime_files_[path];
  const auto overlap = whole.empty() ? std::string::npos : head->find(whole.substr(first_row(whole), 17));
  if (overlap == std::string::npos) {
    whole = *simulated_.file(path, now, SIZE_MAX);
  } else if (overlap > first_row(whole)) {
    const std::size_t size = whole.size();
    whole.replace(0, first_row(whole), *head, 0, overlap);
    whole.resize(whole.rfind('\n', size + 40) + 1);
  }
  return whole.substr(0, wanted_bytes);
}

}  // namespace buoyd::bench
