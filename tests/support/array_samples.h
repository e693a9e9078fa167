#pragma once

#include "formats/common/options.h"
#include "support/samples.h"

/// Made-up files in the layouts of NetCDF providers and wave models. Those named `cdl` are for `netcdf_from`.
namespace buoyd::test {

/// Everything in the file, as `import` would get it. Throws InputError.
Batch read_whole_file(const std::string& path, const ReadOptions& options = {});
Batch read_cdl(const std::string& cdl, const ReadOptions& options = {}, const std::string& kind = "classic");

ReadOptions at_point(const std::string& name);
ReadOptions near_place(double latitude, double longitude);

/// A mooring with three levels and four times, packed, with the flags of Copernicus.
extern const std::string mooring_cdl;
/// Two by three points and two times, of which the point at 53 N 4 E is land.
extern const std::string model_grid_cdl;
extern const std::string ndbc_weather_text_reply;
/// Two points and two times. The second point is dry at the first time.
extern const std::string swan_table;
extern const std::string swan_iterations;
extern const std::string ww3_frequency_tables;

}  // namespace buoyd::test
