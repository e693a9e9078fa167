#pragma once

#include <utility>
#include <set>
#include <string>

#include "app/common/query_context.h"

/// What the daemon settles in the store before it begins to poll.
namespace buoyd {

enum class DemoMode : std::uint8_t { none, simulated, replay };

/// Marks the database for this use. Throws UsageError where that would mix simulated with real records, or replay old
/// data into a running site.
void claim_database(store::Database& database, DemoMode demo);

/// Forgets the alert states and deliveries of rules and sinks that have left the config, and cancels the windows of
/// stations that have. Call it inside a transaction.
void drop_obsolete_alerts(const QueryContext& context);

/// Forgets the status of the configured stations' feeds, but for these pairs of station and name.
void drop_feeds_except(store::Database& database, const Config& config,
                       const std::set<std::pair<std::string, std::string>>& current);

}  // namespace buoyd
