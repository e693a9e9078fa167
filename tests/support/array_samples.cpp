#include "support/array_samples.h"

#include "formats/table.h"

namespace buoyd::test {

Batch read_whole_file(const std::string& path, const ReadOptions& options) {
  const Input input{path, path, options};
  Batch all;
  format_of(input).read(input, [&](Batch batch) { append(all, std::move(batch)); });
  return all;
}

Batch read_cdl(const std::string& cdl, const ReadOptions& options, const std::string& kind) {
  const TempDir dir;
  return read_whole_file(netcdf_from(dir, "sample.nc", cdl, kind), options);
}

ReadOptions at_point(const std::string& name) {
  ReadOptions options;
  options.hints.point = options.bulk.point = name;
  return options;
}

ReadOptions near_place(double latitude, double longitude) {
  ReadOptions options;
  options.hints.near = Position{latitude, longitude};
  return options;
}

const std::string mooring_cdl = R"cdl(netcdf mooring {
dimensions: TIME = 4; DEPTH = 3; LATITUDE = 1; LONGITUDE = 1;
variables:
  double TIME(TIME); TIME:units = "days since 1950-01-01T00:00:00Z";
  float LATITUDE(LATITUDE); float LONGITUDE(LONGITUDE); float DEPH(TIME, DEPTH);
  int VAVH(TIME, DEPTH); VAVH:standard_name = "sea_surface_wave_significant_height"; VAVH:scale_factor = 0.001;
  int VHM0(TIME, DEPTH); VHM0:standard_name = "sea_surface_wave_significant_height"; VHM0:scale_factor = 0.001f;
  VHM0:_FillValue = -2147483647; VHM0:units = "m"; VAVH:_FillValue = -2147483647;
  byte VHM0_QC(TIME, DEPTH); VHM0_QC:flag_values = 0b, 1b, 2b, 3b, 9b;
  VHM0_QC:flag_meanings = "no_qc_performed good_data probably_good_data bad_data_that_are_correctable missing_value";
  float VTZA(TIME, DEPTH); VTZA:standard_name = "sea_surface_wave_mean_period"; VTZA:_FillValue = 99999.f;
  float WSPD(TIME, DEPTH); WSPD:units = "knots"; byte WSPD_QC(TIME, DEPTH);
  float TEMP(TIME, DEPTH); TEMP:standard_name = "sea_water_temperature"; TEMP:units = "degrees_C";
  float ATMP(TIME, DEPTH); ATMP:standard_name = "air_pressure"; ATMP:units = "hPa";
  :platform_code = "Outer"; :bottom_depth = "62";
data:
  TIME = 27028, 27028.0208333, 27028.0416666, 27028.0625; LATITUDE = 54; LONGITUDE = 6.5;
  DEPH = -4, 0.5, 20, -4, 0.5, 20, -4, 0.5, 20, -4, 0.5, 20;
  VAVH = _, 1400, _, _, 1900, _, _, 2900, _, _, _, _;
  VHM0 = _, 1500, _, _, _, _, _, 3000, _, _, _, _;
  VHM0_QC = 9, 2, 9, 9, 9, 9, 9, 3, 9, 9, 9, 9;
  VTZA = _, 5.1, _, _, _, _, _, _, _, _, 6, _;
  WSPD = 18, _, _, 1, _, _, _, _, _, 36, _, _; WSPD_QC = 1, 9, 9, 4, 9, 9, 9, 9, 9, 1, 9, 9;
  TEMP = _, 12, 8, _, _, 8, _, _, _, _, _, _;
  ATMP = 1001, _, _, _, _, _, _, _, _, _, _, _;
})cdl";

const std::string model_grid_cdl = R"cdl(netcdf grid {
dimensions: time = 2; latitude = 2; longitude = 3;
variables:
  int time(time); time:units = "hours since 1900-01-01 00:00:00.0"; float latitude(latitude); float longitude(longitude);
  short swh(time, latitude, longitude); swh:scale_factor = 0.01; swh:add_offset = 1.; swh:_FillValue = -32767s;
  float mwp(time, latitude, longitude); mwp:units = "s"; float u10(time, latitude, longitude);
  float v10(time, latitude, longitude); u10:units = "m s**-1";
data:
  time = 1086960, 1086961; latitude = 53.5, 53; longitude = 3.5, 4, 359.5;
  swh = 10, 20, 30, 40, _, 60, 110, 120, 130, 140, _, 160;
  mwp = 5, 5, 5, 7, _, 5, 5, 5, 5, 8, _, 5;
  u10 = 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3; v10 = 0, 0, 0, -4, 0, 0, 0, 0, 0, 0, 0, 0;
})cdl";

const std::string ndbc_weather_text_reply = R"(Dataset {
    Grid {
     ARRAY:
        Float32 wind_spd[time = 2][latitude = 1][longitude = 1];
     MAPS:
        Int32 time[time = 2];
        Float32 latitude[latitude = 1];
        Float32 longitude[longitude = 1];
    } wind_spd;
    String name;
    Int32 wind_dir[time = 2][latitude = 1][longitude = 1];
    Float32 wave_height[time = 2][latitude = 1][longitude = 1];
} data/stdmet/46999/46999h2024.nc;
---------------------------------------------
wind_spd.wind_spd[2][1][1]
[0][0], 12.5
[1][0], 99.0

wind_spd.time[2]
1704067200, 1704070800

wind_spd.latitude[1]
44.5

wind_spd.longitude[1]
-124.5

name, "Outer, north"
wind_dir[2][1][1]
[0][0], 99
[1][0], 999

wave_height[2][1][1]
[0][0], 99.0
[1][0], 10.25

)";

const std::string swan_table = R"(%
% Run:1     Table:BERTHS            SWAN version:41.45
%
%       Time               Xp       Yp       Depth    Hsig     RTpeak   Tm01     Tm_10    X-Windv  Y-Windv
%       [ ]                [degr]   [degr]   [m]      [m]      [sec]    [sec]    [sec]    [m/s]    [m/s]
%
20240101.000000         -124.20    44.50   60.0000   2.12500  11.1000   8.1000   9.5000   6.0000   0.0000
20240101.000000         -124.10    44.50  -99.0000  -9.00000  -9.0000  -9.0000  -9.0000   0.0000   0.0000
20240101.010000         -124.20    44.50   60.5000  12.25000  *******   8.2000   9.6000   0.0000  12.5000
20240101.010000         -124.10    44.50    0.5000   0.25000  11.1000   3.2000   4.6000   0.0000  12.5000
)";

const std::string swan_iterations = R"(SWAN 1
ITER
 0
LOCATIONS
 1
 100. 500.
AFREQ
 2
 0.1
 0.2
NDIR
 4
 0
 90
 180
 270
QUANT
 2
VaDens
m2/Hz/degr
 0.
Swind
m2/degr
 -9.
 1 iteration
FACTOR
 0.001
    0    0    0   10
    0    0    0    0
ZERO
 2 iteration
FACTOR
 0.001
    0    0    0   40
    0    0    0    0
FACTOR
 0.5
    1    1    1    1
    1    1    1    1
)";

static std::string ww3_frequency_table(const std::string& hour, const std::string& name, const std::string& density) {
  return " Time     : 2024/01/01 " + hour + ":00:00 UTC\n Location : " + name + "       ( -124.50   44.60 )\n" +
         R"( depth    :    80.0   m
 U*       :     0.400 m/s
 U10      :    11.0   m/s
 Dir U10  :   200.0   degr

      f     f/fp      F(f)    theta    spr    alpha
     (Hz)    (-)     (m2s)    (deg)   (deg)    (-)
  --------------------------------------------------
  0.10000  1.000  )" +
         density + "   250.0    20.0  0.0010\n  0.20000  2.000  0.000E+00  -999.9  -999.9  0.0000\n \n \n";
}

const std::string ww3_frequency_tables = ww3_frequency_table("00", "north", "0.250E+01") +
                                         ww3_frequency_table("00", "south", "0.100E+02") +
                                         ww3_frequency_table("01", "north", "0.100E+02");

}  // namespace buoyd::test
