#pragma once

#include <string>
#include <vector>

#include "app/common/query_context.h"

/// Changes at a provider that put a break in a station's series. They are logged once, and stay in its status.
namespace buoyd {

/// Replaces the station's note on its tide datum. Call it inside a transaction.
void note_tide_datum(store::Database& database, const std::string& station_id, const std::string& note);

/// Records where the provider says that the station is, and notes a move. `before` is the position that was stored.
/// Call it inside a transaction.
void note_provider_position(const QueryContext& context, const std::string& station_id, std::optional<Position> before,
                            Position position);

[[nodiscard]] std::vector<std::string> provider_notes(store::Database& database, const Station& station);

}  // namespace buoyd
