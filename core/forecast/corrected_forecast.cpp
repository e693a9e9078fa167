#include "forecast/corrected_forecast.h"

namespace buoyd {
namespace {

const LeadFit* fit_for(const ErrorHistory& record, Duration lead) {
  return lead > 0h && static_cast<std::size_t>(lead / 1h) < record.leads.size()
             ? &record.leads[static_cast<std::size_t>(lead / 1h)]
             : nullptr;
}

}  // namespace

CorrectedForecast correct_forecast(Quantity quantity, const HourlyForecast& track, const Series& exact,
                                   const Series& buoy, std::shared_ptr<const ErrorHistory> record, Time now) {
  const ErrorScale scale(quantity);
  const auto anchor = anchor_of(track, buoy, scale, now);
  CorrectedForecast outlook{quantity, "", track.cycle, origin_of(track, buoy, scale), {}, {}, std::move(record)};
  if (anchor) outlook.anchored = anchor->hour;
  outlook.points.reserve(track.scaled.size());
  for (std::size_t hour = 0; hour < track.scaled.size(); ++hour) {
    const double scaled = track.scaled[hour];
    if (std::isnan(scaled)) continue;
    CorrectedPoint point;
    point.time = nearest_hour(track.cycle) + static_cast<int>(hour) * 1h;
    const Point* own = nearest_to(exact, point.time, 0s);
    point.raw = point.value = own != nullptr ? own->value : scale.back(scaled);

    // The anchor's own hour takes the first lead's fit, so that the corrected line starts at the buoy.
    const Time start = anchor ? anchor->hour : outlook.origin;
    const LeadFit* fit =
        point.time < start ? nullptr : fit_for(*outlook.record, std::max<Duration>(point.time - start, 1h));
    point.corrected = anchor && fit != nullptr && fit->in_use;
    if (point.corrected) point.value = scale.back(scaled + fit->adjustment(anchor->error));
    if (fit != nullptr && fit->spread && !scale.is_direction() && point.corrected == fit->in_use) {
      point.low = point.value * std::exp(-band_deviations * *fit->spread);
      point.high = point.value * std::exp(band_deviations * *fit->spread);
    }
    outlook.points.push_back(point);
  }
  return outlook;
}

}  // namespace buoyd
