#include "app/common/observations.h"

#include "store/records.h"
#include "store/series.h"

namespace buoyd {

Observations load_observations(const QueryContext& context, const Station& station, const Condition& condition,
                               Period period) {
  Observations observations;
  const Period needed = context.up_to_now({period.from - reach(condition), period.to});
  for (const Quantity quantity : quantities_needed(condition)) {
    observations.series[quantity] =
        store::load_series(context.database, measuring_station(context, station, quantity), quantity, needed);
  }
  if (observations.series.contains(Quantity::reported_hs_m))
    observations.failures = store::load_failures(context.database, station.key, needed);
  observations.min_hm0_m = station.settings.quality.min_hm0_m;
  return observations;
}

}  // namespace buoyd
