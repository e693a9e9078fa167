#include "app/ingest/recompute.h"

#include "app/ingest/stations.h"

namespace buoyd {

void recompute_stations(const QueryContext& context, const std::vector<Station>& stations,
                        std::optional<double> depth_m) {
  for (const Station& known : stations) {
    store::Station station;
    {
      store::Transaction transaction(context.database);
      station = register_station(context.database, context.config, parse_station_id(known.id), depth_m, context.now);
      station.recomputed_to = earliest_time;
      store::save_station(context.database, station);
      transaction.commit();
    }
    finish_recomputing(context.database, station);
  }
  store::flush_to_disk(context.database);
}

}  // namespace buoyd
