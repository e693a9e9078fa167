#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/common/query_context.h"
#include "app/ingest/feed_plans.h"

namespace buoyd {

struct BackfillRequest {
  StationId station;
  std::optional<std::string> model{};  ///< Nothing: the buoy's own history.
  std::optional<Time> from{};
  Time until = latest_time;
  bool bulletins_only = false;
};

/// The config, cut down to the one buoy or model, with its `since` where the request says. Throws UsageError if there
/// is no archive to fetch from.
[[nodiscard]] Config config_to_fill(Config config, const BackfillRequest& request, Time now);

/// That config's archives, and then its live feeds if the period reaches into their time.
[[nodiscard]] std::vector<FeedPlan> backfill_feeds(const Config& config, const BackfillRequest& request, Time now);

/// What a feed of history is about to download, for people. Empty for a live feed.
[[nodiscard]] std::string download_notice(const FeedPlan& plan, Time now);

/// Throws Error if a feed failed, or if the store still has nothing of what was asked for.
void require_complete_backfill(store::Database& database, const Station& station, const BackfillRequest& request,
                               const std::vector<std::string>& failures);

}  // namespace buoyd
