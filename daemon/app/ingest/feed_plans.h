#pragma once

#include "config/config.h"
#include "sources/feed.h"

namespace buoyd {

/// A feed, and how it is to be polled.
struct FeedPlan {
  std::string station;
  std::string name;  ///< Unique within the station.
  std::unique_ptr<Feed> feed;
  Duration interval;
  Duration timeout;
  std::optional<ModelConfig> model{};  ///< Whose output it brings; nothing for measurements.
  bool history = false;  ///< It waits behind live feeds, and what it brings is not put before the alert rules.
};

/// Everything that the config has the daemon poll.
[[nodiscard]] std::vector<FeedPlan> live_feeds(const Config& config);

/// The archives of every station and model that has a `since`, up to `until`. They end where the live feeds begin.
[[nodiscard]] std::vector<FeedPlan> history_feeds(const Config& config, Time now, Time until = latest_time);

}  // namespace buoyd
