#pragma once

#include "app/common/query_context.h"
#include "store/stations.h"

namespace buoyd {

/// Adds the station to the store if it is new, and brings its settings into line with the config. `depth_m` is the
/// command line's. A depth, once given, stays until another is. Call it inside a transaction.
store::Station register_station(store::Database& database, const Config& config, const StationId& id,
                                std::optional<double> depth_m, Time now);

/// If the station's settings or its own ratios of Te have changed, computes its derived values again, a few months to a
/// transaction. A run that is interrupted is taken up where it stopped.
void finish_recomputing(store::Database& database, store::Station& station);

/// Both of those, for a command that is about to store real data. Refuses the simulated demo's database.
store::Station open_station(const QueryContext& context, const StationId& id, std::optional<double> depth_m);

}  // namespace buoyd
