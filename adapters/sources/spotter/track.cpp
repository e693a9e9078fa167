#include "sources/spotter/track.h"

#include <cmath>

#include <fmt/format.h>

#include "base/series.h"

namespace buoyd::spotter {
namespace {

/// A sample lasts up to an hour, and all of it must be from the water.
constexpr Duration longest_sample = 1h;
/// Three knots. Over a shorter time than this, a buoy that swings on its mooring or a poor fix can seem as fast.
constexpr double least_transit_speed_m_s = 1.5;
constexpr Duration shortest_leg = 20min;

}  // namespace

Track::Track(const std::vector<buoys::SpotterFix>& fixes, const std::optional<WatchCircle>& mooring) {
  for (const buoys::SpotterFix& fix : fixes) {
    JudgedFix& judged = fixes_.emplace_back(JudgedFix{fix.time, {}, ""});
    if (const auto* earlier = newest_at(fixes, fix.time - shortest_leg, Days{1})) {
      const double speed_m_s =
          1000 * distance_km(earlier->position, fix.position) / static_cast<double>((fix.time - earlier->time).count());
      if (speed_m_s > least_transit_speed_m_s)
        judged.reason_away = fmt::format("was moving at {:.1f} m/s, as on a boat", speed_m_s);
    }
    if (!mooring) continue;
    const double drift_m = std::round(1000 * distance_km(mooring->centre, fix.position));
    judged.drift_m = drift_m;
    if (drift_m > mooring->radius_m) {
      judged.reason_away = fmt::format(
          "was at {:.4f}, {:.4f}, {:.1f} km from the station's latitude and longitude (watch_radius_m is {:.0f})",
          fix.position.latitude, fix.position.longitude, drift_m / 1000, mooring->radius_m);
    }
  }
}

std::string Track::reason_away(Time time) const {
  std::string reason;
  for (const JudgedFix& fix : slice(fixes_, {time - longest_sample, time})) {
    if (!fix.reason_away.empty()) reason = fix.reason_away;
  }
  return reason;
}

std::vector<Sample> Track::drift() const {
  std::vector<Sample> samples;
  for (const JudgedFix& fix : fixes_) {
    if (fix.drift_m) samples.emplace_back(Sample{fix.time, {}}).values.set(Quantity::drift_m, fix.drift_m);
  }
  return samples;
}

}  // namespace buoyd::spotter
