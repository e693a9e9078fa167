#pragma once

#include "app/common/query_context.h"
#include "text/json.h"

namespace buoyd {

/// More would be too small to read across a room.
constexpr std::size_t most_wall_tiles = 20;

/// The wall view of the watched stations whose id or name holds `search`: a mark on the map for each, a banner for each
/// kind of trouble, and the tiles. Where there are too many, those in most trouble keep their tiles, and the rest take
/// turns as `turn` counts up.
[[nodiscard]] Json wall_json(const QueryContext& context, const std::string& search, std::size_t turn);

}  // namespace buoyd
