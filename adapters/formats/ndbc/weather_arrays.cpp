#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "arrays/dataset.h"
#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "text/written_units.h"

namespace buoyd::ndbc {
namespace {

struct WeatherArray {
  const char* name;
  Quantity quantity;
  double missing;  ///< A DAP2 reply comes without the attribute that says so.
  double lowest;
  double highest;
};

// A height or period of exactly 0 is what a dead sensor reports.
constexpr std::array weather_arrays{
    WeatherArray{"wind_dir", Quantity::wind_dir_deg, 999, 0, 360},
    WeatherArray{"wind_spd", Quantity::anemometer_m_s, 99, 0, 120},
    WeatherArray{"gust", Quantity::gust_m_s, 99, 0, 150},
    WeatherArray{"wave_height", Quantity::reported_hs_m, 99, 0.001, 30},
    WeatherArray{"dominant_wpd", Quantity::reported_tp_s, 99, 0.001, 60},
    WeatherArray{"mean_wave_dir", Quantity::reported_dir_deg, 999, 0, 360},
    WeatherArray{"air_pressure", Quantity::pressure_hpa, 9999, 800, 1100},
    WeatherArray{"air_temperature", Quantity::air_temp_c, 999, -80, 70},
    WeatherArray{"sea_surface_temperature", Quantity::water_temp_c, 999, -10, 50},
};

bool holds_weather(const Dataset& dataset) {
  return std::ranges::any_of(std::array{"wind_spd", "dominant_wpd", "wave_height"}, [&](std::string_view name) {
    const Variable* variable = dataset.find(name);
    if (variable == nullptr || variable->dimensions.size() != 3 || variable->values_per_row() != 1) return false;
    const bool is_ndbcs =
        name != "wave_height" || variable->attributes.text.empty() || variable->attribute("short_name") == "wvht";
    return is_ndbcs && variable->dimensions.front().name == "time";
  });
}

void read_weather_array(const Dataset& dataset, const WeatherArray& array, Rows rows, std::vector<Values>& reports) {
  const std::string stated = dataset.require(array.name).attribute("units");
  const auto unit = stated.empty() ? WrittenUnit{} : written_unit(stated, info(array.quantity).unit);
  if (!unit) dataset.fail(fmt::format("{} has the unknown unit {}", array.name, excerpt(stated)));
  const auto values = dataset.values(array.name, rows, 1);
  for (std::size_t row = 0; row < rows.count; ++row) {
    // NDBC measures to two decimals, and these must equal those of its text files.
    const double value = std::round((values[row] * unit->scale + unit->offset) * 100) / 100;
    if (values[row] == array.missing || !(value >= array.lowest && value <= array.highest)) continue;
    reports[row].set(array.quantity, info(array.quantity).is_direction() ? wrap_degrees(value) : value);
  }
}

void read_weather(const Dataset& dataset, const BatchReceiver& receive) {
  const auto is_there = [&](const WeatherArray& array) { return dataset.find(array.name) != nullptr; };
  const auto times = dataset.times("time");
  for (const Rows rows : pieces(times.size(), weather_arrays.size())) {
    std::vector<Values> reports(rows.count);
    for (const WeatherArray& array : weather_arrays) {
      if (is_there(array)) read_weather_array(dataset, array, rows, reports);
    }
    Batch batch;
    batch.source = dataset.source();
    batch.site.name = dataset.attribute("comment");
    batch.site.position = dataset.position("latitude", "longitude");
    // A reply with only some of the variables must not replace whole reports.
    batch.report_kind = std::ranges::all_of(weather_arrays, is_there) ? ReportKind::weather : ReportKind::partial;
    for (std::size_t row = 0; row < rows.count; ++row) {
      const auto time = times[rows.first + row];
      if (!time)
        batch.problems.bad_row(fmt::format("{}: record {} has no valid time", batch.source, rows.first + row + 1));
      if (time && reports[row].count() > 0) batch.reports.push_back({*time, reports[row]});
    }
    sort_by_time(batch.reports);
    receive(std::move(batch));
  }
}

}  // namespace
}  // namespace buoyd::ndbc

namespace buoyd {

/// The weather and the continuous wind of NDBC's THREDDS server.
DatasetFormat ndbc_weather_arrays_format() {
  return {&ndbc::holds_weather, &read_without_options<ndbc::read_weather>};
}

}  // namespace buoyd
