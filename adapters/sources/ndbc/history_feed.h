#pragma once

#include <memory>

#include "sources/feed.h"

namespace buoyd::ndbc {

/// Spectra with their directions, weather and continuous wind: by the year, and by the month until a year is out.
[[nodiscard]] std::unique_ptr<Feed> history_feed(const std::string& root_url, const std::string& station,
                                                 Period wanted);

}  // namespace buoyd::ndbc
