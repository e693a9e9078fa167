#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "app/common/query_context.h"
#include "net/clock.h"
#include "web/server.h"

namespace buoyd {

/// Follows the store's log of changes, whichever process made them, and publishes them as server-sent events.
class EventFeed {
 public:
  /// It first publishes the changes that are still kept, so that streams can resume across a restart.
  EventFeed(const std::filesystem::path& database, const Clock& clock, HttpServer& server);

  /// There may be a change. Safe from any thread.
  void wake();

 private:
  void follow(const std::stop_token& stop);
  void publish_changes();

  store::Database database_;
  const Clock& clock_;
  HttpServer& server_;
  std::int64_t published_;
  std::mutex mutex_;
  std::condition_variable_any woken_;
  bool pending_ = false;
  std::jthread thread_;
};

/// The start of a stream. One that cannot resume from `last_seen` opens with a `reset` event.
[[nodiscard]] HttpResponse open_event_stream(const QueryContext& context, std::optional<std::int64_t> last_seen);

}  // namespace buoyd
