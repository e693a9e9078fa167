#pragma once

#include "sources/feed.h"
#include "store/stations.h"

/// Keeps all of a station's gauge levels and tide predictions above one datum.
namespace buoyd {

/// Without the days if the datum is the wanted one.
[[nodiscard]] StoredTide load_stored_tide(store::Database& database, const store::Station& station,
                                          const TideDatum& wanted);

/// Shifts the stored values and records the new datum, in one transaction of its own. Does nothing if the recorded
/// datum is no longer the one that the change starts from.
void apply_datum_change(store::Database& database, const store::Station& station, const TideDatumChange& change);

}  // namespace buoyd
