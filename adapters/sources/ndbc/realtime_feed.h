#pragma once

#include <memory>

#include "sources/feed.h"

namespace buoyd::ndbc {

/// A station's last 45 days: the five spectral files and the weather file.
///
/// The files are newest first, so a routine poll reads only their heads, which overlap what is stored and so bring
/// late and revised rows too. They are read whole at the start, after a gap and once a day.
[[nodiscard]] std::unique_ptr<Feed> realtime_feed(const std::string& root_url, const std::string& station);

}  // namespace buoyd::ndbc
