#pragma once

#include <memory>

#include "sources/feed.h"

namespace buoyd::coops {

struct Gauge {
  std::string root_url;
  std::string id;
  std::string datum;
};

/// The last month's levels and then each poll's news, and once a day the tide for as far as forecasts run.
[[nodiscard]] std::unique_ptr<Feed> live_feed(Gauge gauge);

/// Levels and predictions by the month, which is the most that one request may span.
[[nodiscard]] std::unique_ptr<Feed> history_feed(Gauge gauge, Period wanted);

}  // namespace buoyd::coops
