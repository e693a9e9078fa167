#include "demo/simulated.h"

#include "base/strings.h"
#include "demo/simulated_device.h"

namespace buoyd::replay {

std::optional<std::string> SimulatedProvider::file(const std::string& path, Time now, std::size_t wanted_bytes) const {
  const auto parts = split(path, '/');
  const auto name = split(parts.back(), '.');
  if (path.starts_with("/data/realtime2/"))
    return ndbc_realtime_file({seed_, lower(name.front())}, name.back(), now, wanted_bytes);
  if (path.starts_with("/device/")) return device_log_file({seed_, lower(name.front())}, now);
  const auto cycle = published_cycle(path, now);
  if (!cycle || name.size() != 3 || name[0] != "gfswave") return std::nullopt;
  const SimulatedModel model({seed_, lower(name[1])}, std::string(name[1]), errors_);
  if (name[2] == "bull") return model.bulletin(*cycle);
  if (name[2] == "spec" && with_spectra_) return model.spectra(*cycle);
  return std::nullopt;
}

std::shared_ptr<const Dataset> SimulatedProvider::dataset(const std::string& path, Time now) const {
  const std::string name(split(path, '/').back());
  if (!name.ends_with("p1_rt.nc")) return nullptr;
  // The buoy is redeployed each quarter, and its file then starts afresh with the weeks before.
  const CalendarTime today = to_calendar(now);
  const Time deployed = month_start(today.year, today.month - (today.month - 1) % 3) - Days{45};
  return cdip_dataset({seed_, name.substr(0, 3)}, name, {deployed, now});
}

std::optional<std::vector<BuoySample>> SimulatedProvider::samples(const std::string& buoy, Period period,
                                                                  const Grid& grid) const {
  using HalfHours = std::chrono::duration<std::int64_t, std::ratio<1800>>;
  const SimulatedSea sea(seed_, lower(buoy));
  std::vector<BuoySample> found;
  for (Time time = std::chrono::ceil<HalfHours>(period.from); time <= period.to; time += 30min) {
    if (sea.is_silent(time)) continue;
    const Weather weather = sea.at(time);
    found.push_back({time, std::nullopt, sea.measure(time, grid), weather.wind_m_s, weather.wind_from_deg});
    // Only the demo's own buoy has a place. Any other is at whatever place its config gives.
    if (buoy == "SPOT-SIM03") found.back().position = Position{44.65 + 0.0003 * sea.wander(20, time, 6h), -124.35};
  }
  return found;
}

}  // namespace buoyd::replay
