#include "demo/demo_config.h"

#include "demo/simulated_device.h"

namespace buoyd::replay {
namespace {

constexpr const char* site = R"toml(
timezone = "America/Los_Angeles"

[[station]]
id = "ndbc:sim01"
name = "Outer Bank (simulated)"
depth_m = 120
latitude = 44.6
longitude = -124.6
region = "demo coast"

[[station.model]]
name = "gfs"
source = "gfswave"
since = "30d"

[[station]]
id = "ndbc:sim02"
name = "North Berth (simulated)"
depth_m = 55
latitude = 44.7
longitude = -124.2
device.diameter_m = 5
region = "demo coast"
[[station.feed]]
source = "url"
name = "simulated device"
url = "http://127.0.0.1/device/sim02.csv"
columns = { "P_active" = "measured_kw:W" }

[[station.model]]
name = "gfs"
source = "gfswave"
since = "30d"

[[station]]
id = "cdip:999"
name = "South Berth (simulated)"
wind_from = "ndbc:sim02"

[[station.model]]
name = "gfs"
source = "gfswave"
point = "999"

[source.spotter]
token = "replaced by the demo"

[[station]]
id = "local:sim03"
name = "West Berth (simulated Spotter)"
depth_m = 85
latitude = 44.65
longitude = -124.35

[[station.feed]]
source = "spotter"
id = "SPOT-SIM03"

[[station.model]]
name = "gfs"
source = "gfswave"
point = "SPOT-SIM03"

[[alert]]
name = "storm"
when = "hm0_m > 4"
clear = "hm0_m < 3.5"
for = "1h"
severity = "critical"

[[alert]]
name = "high power"
when = "mean(j_kw_m, 24h) > 60"
clear = "mean(j_kw_m, 24h) < 50"
severity = "info"

[[activity]]
name = "crew transfer"
when = "hm0_m < 2.2 and wind_m_s < 11"
duration = "8h"
alpha = 0.9

[[activity]]
name = "dive inspection"
when = "hm0_m < 1.8"
duration = "4h"
daylight = true
alpha = 0.9
)toml";

}  // namespace

Config simulated_site() {
  Config config = parse_config(site, "demo");
  add_simulated_device(config, "ndbc:sim02");
  return config;
}

std::vector<StationConfig> recorded_stations(const RecordedProvider& recorded) {
  std::vector<StationConfig> stations;
  for (const auto& id : recorded.stations()) {
    StationConfig& station = stations.emplace_back();
    station.id = parse_station_id(id);
    if (recorded.has_forecasts(station.id.code)) station.models.push_back(built_in_model("gfs").value());
  }
  return stations;
}

}  // namespace buoyd::replay
