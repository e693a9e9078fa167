#include "app/common/observations.h"

#include "quality/cross_checks.h"
#include "store/records.h"
#include "store/series.h"

namespace buoyd {
namespace {

/// Stored flags know only a station's own sensors. So a borrowed wind has its say on the sea here.
void doubt_calm_under_borrowed_gale(const QueryContext& context, const Station& station, Period period,
                                    Observations& observations) {
  using enum Quantity;
  const store::StationKey lender = measuring_station(context, station, wind_m_s);
  if (lender == station.key || observations.series.empty()) return;
  ValueHistory wind;
  for (const Point& point : store::load_series(context.database, lender, wind_m_s,
                                               {period.from - time_to_raise_a_sea - storm_memory, period.to}))
    wind.push_back({point.time, point.value});
  for (const Quantity height : {hm0_m, reported_hs_m}) {
    Series too_calm = store::load_series(context.database, station.key, height, period);
    std::erase_if(too_calm, [&](const Point& point) {
      return !is_too_calm_for_gale(point.value, point.time, wind, station.settings.quality);
    });
    for (auto& [quantity, series] : observations.series) {
      const bool same_sensor = height == hm0_m ? info(quantity).origin == Origin::sea_state
                                               : quantity == reported_hs_m || quantity == reported_tp_s;
      if (!same_sensor) continue;
      for (Point& point : series) point.suspect |= nearest_to(too_calm, point.time, 0s) != nullptr;
    }
  }
}

}  // namespace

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
  doubt_calm_under_borrowed_gale(context, station, needed, observations);
  return observations;
}

}  // namespace buoyd
