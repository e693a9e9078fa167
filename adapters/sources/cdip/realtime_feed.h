#pragma once

#include <memory>

#include "sources/feed.h"

namespace buoyd::cdip {

/// The tail of a buoy's present deployment. The file is rewritten at each update and starts afresh at a redeployment,
/// so records are found by time and an index is never kept between polls.
[[nodiscard]] std::unique_ptr<Feed> realtime_feed(const std::string& root_url, const std::string& station);

}  // namespace buoyd::cdip
