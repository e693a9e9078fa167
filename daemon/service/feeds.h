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
};

/// Everything that is polled for the station.
[[nodiscard]] std::vector<FeedPlan> live_feeds(const Config& config, const StationConfig& station);

}  // namespace buoyd
