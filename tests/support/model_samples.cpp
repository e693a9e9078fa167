#include "support/model_samples.h"

#include <numeric>

namespace buoyd::test {

std::string bulletin(Time cycle, const std::vector<double>& heights, const std::string& point) {
  const std::string rule = " +-------+-----------+-----------------+-----------------+\n";
  std::string text =
      fmt::format("  Location : {} (44.60N 124.50W)\n  Cycle    : {} {:2} UTC\n{} | day & |  Hst  n x |\n{}", point,
                  format_compact_date(cycle), to_calendar(cycle).hour, rule, rule);
  for (std::size_t hour = 0; hour < heights.size(); ++hour) {
    const CalendarTime time = to_calendar(cycle + static_cast<int>(hour) * 1h);
    const std::string cells = heights[hour] > 0
                                  ? fmt::format("{0:5.2f}  1   |{1:17}|  {0:5.2f} 10.0 291 ", heights[hour], "")
                                  : fmt::format("       0   |{0:17}|{0:17}", "");
    text += fmt::format(" | {:2} {:2} |{}|\n", time.day, time.hour, cells);
  }
  return text + rule;
}

std::string tar_of(const std::map<std::string, std::string>& members) {
  std::string archive;
  for (const auto& [name, text] : members) {
    std::string header(512, '\0');
    header.replace(0, name.size() + 2, "./" + name)
        .replace(124, 11, fmt::format("{:011o}", text.size()))
        .replace(148, 9, "        0");
    header.replace(148, 7, fmt::format("{:06o}", std::accumulate(header.begin(), header.end(), 0)) + '\0');
    archive += header + text + std::string((512 - text.size() % 512) % 512, '\0');
  }
  return archive + std::string(1024, '\0');
}

const std::string compact_bulletin = R"(Location : 46050      (44.60N 124.50W)
Cycle    : 20240101  0 UTC

DDHH HS SS PP DDD SS PP DDD
---------------------------
0100 10 10 10 111          
0101 11           11 10 111
---------------------------
)";

const std::string ensemble_bulletin = R"(
 Location : 46050      (44.600N  -124.500W)
 Cycle    : 20240101 t00z UTC
+-------+--------+--------+--------+--------+--------+--------+--------+
| day   | Hs avg | Hs spr | Tp avg | Tp spr | U10avg | U10spr | P(Hs>) |
+-------+--------+--------+--------+--------+--------+--------+--------+
| 01 00 |  2.00  |  0.10  |  9.00  |  0.30  |  6.00  |  0.50  |  1.00  |
| 01 03 |  2.60  |  0.20  |  9.50  |  0.40  |  7.00  |  0.70  |  1.00  |
| 01 06 |  2.90  |  0.30  |  9.90  |  0.50  |  8.00  |  0.90  |  1.00  |
+-------+--------+--------+--------+--------+--------+--------+--------+
)";

const std::string partition_text = R"(20240101 030000  40.980 288.880 'inner' 2 50.0 10.0 200.0 0.00 0.0
  0  2.50  12.00  200.00  250.00  30.00  0.30
  1  2.00  12.00  200.00  270.00  12.00  0.00
  2  1.50   6.00   56.00  200.00  30.00  0.95
20240101 030000  39.000 289.500 'outer' 1 900.0 3.0 200.0 0.00 0.0
  0  3.00  12.00  220.00  250.00  30.00  0.00
  1  3.00  12.00  220.00  270.00  12.00  0.25
)";

const std::string swan_spectra = R"(SWAN   1   Swan standard spectral file
$ made up
TIME
  1
LONLAT
  2
  -124.5 44.6
  -124.1 44.6
AFREQ
  2
  0.10
  0.20
CDIR
  4
    0.0
   90.0
  180.0
  270.0
QUANT
  1
VaDens
m2/Hz/degr
  -0.9900E+02
20240101.000000
FACTOR
  0.27777778E-04
  1000     0     0     0
     0     0     0     0
NODATA
20240101.010000
FACTOR
  0.27777778E-04
     0     0     0     0
     0     0     0  4000
ZERO
)";

const std::string swan_frequency_spectra = R"(SWAN   1
LOCATIONS
  1
  100.0 200.0
RFREQ
  2
  0.10
  0.20
QUANT
  3
EnDens
J/m2/Hz
  -0.9900E+02
NDIR
degr
  -0.9990E+03
DSPRDEGR
degr
  -0.9000E+01
LOCATION     1
  0.2513E+05  250.0   20.0
 -0.9900E+02 -999.0   -9.0
)";

const std::string ww3_cdl = R"cdl(netcdf run {
dimensions: time = 1; station = 2; frequency = 2; direction = 4;
variables:
  double time(time); time:units = "days since 1990-01-01 00:00:00";
  float latitude(time, station); float longitude(time, station); float frequency(frequency); float direction(direction);
  short efth(time, station, frequency, direction);
  efth:units = "log10(m2 s rad-1 +1E-12)"; efth:scale_factor = 0.001f; efth:valid_min = 0.f; efth:_FillValue = -32767s;
data:
  time = 12418.0416666; latitude = 39, 40.98; longitude = 289.5, 288.88; frequency = 0.1, 0.2; direction = 90, 0, 270, 180;
  efth = 1000, -12000, -12000, -12000, -12000, -12000, -12000, -12000, -400, -12000, -12000, -12000, -12000, -12000, -12000, -12000;
})cdl";

std::string open_meteo_reply(Time first, const std::string& heights) {
  Json hourly{{"time", Json::array()}, {"wave_height", Json::parse(heights)}, {"wave_period", Json::array()}};
  for (int hour = 0; hour < static_cast<int>(hourly["wave_height"].size()); ++hour) {
    hourly["time"].push_back(format_time(first + hour * 1h).substr(0, 16));
    hourly["wave_period"].push_back(9.0);
  }
  return Json{{"latitude", 44.5}, {"longitude", -124.5}, {"utc_offset_seconds", 0}, {"hourly", hourly}}.dump();
}

}  // namespace buoyd::test
