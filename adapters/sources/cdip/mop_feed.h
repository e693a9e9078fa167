#pragma once

#include <memory>

#include "sources/feed.h"

namespace buoyd::cdip {

/// Below `dodsC/`. `kind` is `nowcast`, `forecast` or `hindcast`.
[[nodiscard]] std::string mop_path(const std::string& point, std::string_view kind);

/// One point of CDIP's MOP model: the tail of its nowcast, kept as a hindcast, and its forecast.
[[nodiscard]] std::unique_ptr<Feed> mop_feed(const std::string& root_url, const std::string& point);

}  // namespace buoyd::cdip
