#pragma once

#include <exception>
#include <set>
#include <string>
#include <vector>

#include "app/common/log_line.h"
#include "app/ingest/feed_plans.h"
#include "app/ingest/poll_result.h"
#include "store/feeds.h"

/// What follows from a poll: how its data is stored, when to poll again, the feed's status, and what to log.
namespace buoyd {

/// A feed's batch, in the pieces that each take one transaction, and with the model's depth if the config gives one.
[[nodiscard]] std::vector<Batch> pieces_to_store(const FeedPlan& plan, Batch batch);

/// Takes from what a feed threw all that bears on the next try.
void note_failure(PollResult& result, const std::exception& error);

/// How long to wait after so many failures in a row. `refusal` is for 401, 403, 429 and redirects, by which servers ask
/// to be left alone.
[[nodiscard]] Duration feed_back_off(std::int64_t failures, Duration interval, bool refusal);

/// The stored status, or a blank one. Its error is cleared, so that one which outlasts a restart is logged once more.
[[nodiscard]] store::FeedStatus status_at_start(store::Database& database, const std::string& station_id,
                                                const std::string& feed);

/// `jitter`, from 0 to 1, moves the next try from a tenth earlier to a tenth later.
[[nodiscard]] store::FeedStatus status_after_poll(store::FeedStatus status, const PollResult& result, Duration interval,
                                                  double jitter, Time now);

/// In a transaction of its own.
void save_feed_status(store::Database& database, const store::FeedStatus& status);

/// Words one feed's polls for the log. A trouble that lasts is logged once.
class PollLog {
 public:
  /// Takes the status after the poll.
  [[nodiscard]] std::vector<LogLine> lines_for(const store::FeedStatus& status, const PollResult& result);

 private:
  std::string last_error_;
  std::string last_problems_;
  std::set<std::string> remarks_logged_;
};

}  // namespace buoyd
