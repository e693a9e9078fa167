#pragma once

#include <memory>

#include "sources/feed.h"

namespace buoyd::cdip {

/// A buoy's historic file and its present deployment.
///
/// The historic file has one depth and one grid, and deployments differ in both. So each deployment's own file gives
/// the depth for its span, and also the records where its grid is another or the historic file ends before it.
[[nodiscard]] std::unique_ptr<Feed> history_feed(const std::string& root_url, const std::string& station,
                                                 Period wanted);

/// A MOP point's hindcast, and the nowcast that carries it on.
[[nodiscard]] std::unique_ptr<Feed> mop_history_feed(const std::string& root_url, const std::string& point,
                                                     Period wanted);

}  // namespace buoyd::cdip
