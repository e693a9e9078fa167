#pragma once

#include "app/common/query_context.h"
#include "text/json.h"

namespace buoyd {

struct Page {
  std::size_t offset = 0;
  std::size_t limit = 0;

  template <class Item>
  [[nodiscard]] std::vector<Item> of(const std::vector<Item>& all) const {
    const auto rest = std::span(all).subspan(std::min(offset, all.size()));
    const auto shown = rest.first(std::min(limit, rest.size()));
    return {shown.begin(), shown.end()};
  }
};

/// The last three hours' mean against the three before, or null. Under a twentieth is sampling noise.
[[nodiscard]] Json trend_json(const QueryContext& context, const Station& station, Quantity quantity);

/// A card for each station whose id or name holds `search`, those with problems first.
[[nodiscard]] Json overview_json(const QueryContext& context, const std::string& search, Page page);

/// The feeds, failing ones first, and the sinks.
[[nodiscard]] Json health_json(const QueryContext& context, Page page);

/// What a page needs before anything else: the version, the clock, the quantities and the stations.
[[nodiscard]] Json about_json(const QueryContext& context);

}  // namespace buoyd
