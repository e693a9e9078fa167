#pragma once

#include "config/config.h"
#include "net/feed.h"

namespace buoyd {

/// A feed, and how it is to be polled.
struct FeedPlan {
  std::string station;
  std::string name;  ///< Unique within the station.
  std::unique_ptr<Feed> feed;
  Duration interval;
  Duration timeout;
  std::optional<ModelConfig> model{};  ///< Whose output it brings; nothing for measurements.
};

/// Everything that the config has the daemon poll.
[[nodiscard]] std::vector<FeedPlan> live_feeds(const Config& config);

}  // namespace buoyd
