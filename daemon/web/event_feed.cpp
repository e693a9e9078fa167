#include "web/event_feed.h"

#include <spdlog/spdlog.h>

#include "store/changes.h"
#include "text/json.h"

namespace buoyd {
namespace {

constexpr auto resumable_events = static_cast<std::int64_t>(ServerLimits{}.events_kept) / 2;
/// Changes that come closer together than this go out in one write.
constexpr auto gathering_time = 200ms;
constexpr auto tick_interval = 4s;

/// A script never sees a comment, so the page learns from this event that the daemon lives.
std::string tick(Time now) {
  return fmt::format(": alive\nevent: tick\ndata: {}\n\n", dump({{"now", format_time(now)}}));
}

}  // namespace

EventFeed::EventFeed(const std::filesystem::path& database, const Clock& clock, HttpServer& server)
    : database_(database, store::Database::Access::read),
      clock_(clock),
      server_(server),
      published_(store::newest_change(database_) - resumable_events) {
  publish_changes();
  thread_ = std::jthread([this](const std::stop_token& stop) { follow(stop); });
}

void EventFeed::wake() {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(pending_, true)) woken_.notify_one();
}

void EventFeed::publish_changes() {
  std::vector<HttpServer::Event> events;
  for (const store::Change& change : store::changes_after(database_, published_)) {
    events.emplace_back(change.id, fmt::format("id: {}\nevent: {}\ndata: {}\n\n", change.id, name_of(change.kind),
                                               dump({{"station", change.station}})));
    published_ = change.id;
  }
  if (!events.empty()) server_.publish(std::move(events));
}

void EventFeed::follow(const std::stop_token& stop) {
  for (auto next_tick = std::chrono::steady_clock::now() + tick_interval; !stop.stop_requested();) {
    {
      std::unique_lock lock(mutex_);
      woken_.wait_for(lock, stop, 1s, [this] { return pending_; });
      woken_.wait_for(lock, stop, gathering_time, [] { return false; });
      pending_ = false;
    }
    try {
      publish_changes();
      if (std::chrono::steady_clock::now() < next_tick) continue;
      next_tick = std::chrono::steady_clock::now() + tick_interval;
      server_.publish_in_passing(tick(clock_.now()));
    } catch (const std::exception& error) {
      // No tick goes out, so pages soon say that they are not live.
      spdlog::debug("events cannot be read: {}", error.what());
    }
  }
}

HttpResponse open_event_stream(const QueryContext& context, std::optional<std::int64_t> last_seen) {
  const std::int64_t newest = store::newest_change(context.database);
  const bool resumes = last_seen && *last_seen <= newest && *last_seen >= newest - resumable_events;
  const std::string opening =
      resumes ? "" : fmt::format("id: {}\nevent: {}\ndata: {{}}\n\n", newest, last_seen ? "reset" : "ready");
  return {200,
          "text/event-stream",
          "retry: 1000\n\n" + opening + tick(context.now),
          {{"X-Accel-Buffering", "no"}},
          resumes ? *last_seen : newest};
}

}  // namespace buoyd
