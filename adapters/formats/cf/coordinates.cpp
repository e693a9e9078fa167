#include "formats/cf/coordinates.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/strings.h"
#include "text/written_units.h"

namespace buoyd::cf {
namespace {

bool lies_within(const Variable& coordinate, const Variable& variable) {
  return std::ranges::all_of(coordinate.dimensions,
                             [&](const Dimension& dimension) { return variable.has_dimension(dimension.name); });
}

/// 0 for a variable that is not the time. A forecast has two, and the time of its run must not win.
int likeness_to_time(const Variable& variable) {
  const std::string name = lower(variable.name);
  const bool counts_time = contains(lower(variable.attribute("units")), " since ");
  const bool named = list_has("time valid_time wavetime", name);
  const bool marked = standard_name(variable) == "time" || variable.attribute("axis") == "T";
  const bool is_axis = variable.dimensions.size() == 1 && variable.dimensions.front().name == variable.name;
  if (!named && !(counts_time && (marked || is_axis))) return 0;
  return (variable.dimensions.empty() ? 0 : 8) + (name == "valid_time" ? 4 : 0) + (marked ? 2 : 0) + (named ? 2 : 1);
}

const Variable* time_of(const Dataset& dataset, const Variable& variable) {
  const Variable* best = nullptr;
  for (const Variable& candidate : dataset.variables()) {
    const int to_beat = best == nullptr ? 0 : likeness_to_time(*best);
    if (lies_within(candidate, variable) && likeness_to_time(candidate) > to_beat) best = &candidate;
  }
  return best;
}

const Variable* station_of(const Dataset& dataset) {
  for (const Variable& variable : dataset.variables()) {
    if (list_has("timeseries_id trajectory_id", variable.attribute("cf_role"))) return &variable;
  }
  for (const auto name : words("stationid stationname station site sitename platformcode platform buoyid")) {
    for (const Variable& variable : dataset.variables()) {
      // A bare number beside a dimension of the same name is only a count.
      const bool identifies = variable.type == Variable::Type::string || !variable.has_dimension(variable.name);
      if (plain_name(variable.name) == name && identifies) return &variable;
    }
  }
  return nullptr;
}

std::optional<double> global_number(const Dataset& dataset, std::string_view names) {
  for (const auto name : words(names)) {
    const auto numbers = dataset.attributes().all_numbers(std::string(name));
    const auto number = numbers.empty() ? parse_number(dataset.attribute(std::string(name))) : numbers.front();
    if (number && std::isfinite(*number)) return number;
  }
  return std::nullopt;
}

std::string global_text(const Dataset& dataset, std::string_view names) {
  for (const auto name : words(names)) {
    if (std::string text = dataset.attribute(std::string(name)); !text.empty()) return text;
  }
  return "";
}

}  // namespace

std::string standard_name(const Variable& variable) {
  return lower(variable.attribute("standard_name"));
}

const Variable* find_array(const Dataset& dataset, std::string_view standard_names, std::string_view names) {
  const Variable* named = nullptr;
  for (const Variable& variable : dataset.variables()) {
    if (variable.type == Variable::Type::string) continue;
    if (list_has(standard_names, standard_name(variable))) return &variable;
    if (named == nullptr && list_has(names, lower(variable.name))) named = &variable;
  }
  return named;
}

Coordinates coordinates_of(const Dataset& dataset, const Variable& variable) {
  Coordinates found{.time = time_of(dataset, variable),
                    .latitude = find_array(dataset, "latitude", "latitude lat nav_lat"),
                    .longitude = find_array(dataset, "longitude", "longitude lon nav_lon"),
                    .station = station_of(dataset),
                    .sensor_depth = find_array(dataset, "depth", "deph depth z"),
                    .water_depth = find_array(dataset,
                                              "sea_floor_depth_below_sea_surface sea_floor_depth_below_sea_level "
                                              "sea_floor_depth_below_geoid sea_floor_depth",
                                              "dpt wmb water_depth")};
  // WAVEWATCH III gives the depth of the water the standard name of a sensor's depth.
  if (found.sensor_depth == found.water_depth) found.sensor_depth = nullptr;
  if (found.latitude == nullptr || found.longitude == nullptr) found.latitude = found.longitude = nullptr;
  return found;
}

bool is_level(const Dataset& dataset, const Dimension& dimension) {
  // ERA5 has a value under only one of its two versions, the preliminary and the final.
  if (list_has("depth deph z zlev level lev height altitude expver", lower(dimension.name))) return true;
  const Variable* axis = dataset.find(dimension.name);
  return axis != nullptr && !axis->attribute("positive").empty();
}

bool names_a_model(const Dataset& dataset, const Variable& waves) {
  const bool from_grib = waves.attributes.text.contains("GRIB_shortName") ||
                         waves.attribute("long_name") == "Significant height of combined wind waves and swell";
  if (from_grib || !dataset.attribute("Directional_convention").empty() || dataset.find("d2fd") != nullptr) return true;
  if (!dataset.attribute("WAVEWATCH_III_version_number").empty()) return true;
  if (waves.name == "efth" && waves.has_dimension("frequency")) return true;
  std::string makers;
  for (const char* key : {"title", "source", "institution", "product", "product_name"})
    makers += " " + replace_all(plain_words(dataset.attribute(key)), "_", " ");
  return contains(makers, "wave model") || std::ranges::any_of(words(makers), [](std::string_view word) {
           return list_has("wavewatch ww3 wam mfwam ecmwf era5 hindcast reanalysis", word);
         });
}

std::vector<std::string> labels_in(const Dataset& dataset, const Variable& variable) {
  if (variable.type == Variable::Type::string) return dataset.strings(variable);
  std::vector<std::string> labels;
  for (const double number : dataset.values(variable.name))
    labels.push_back(std::isnan(number) ? "" : fmt::format("{}", number));
  return labels;
}

std::optional<Position> valid_position(double latitude, double longitude) {
  if (!(std::abs(latitude) <= 90 && std::abs(longitude) <= 360)) return std::nullopt;
  return Position{latitude, angle_difference(longitude, 0)};
}

Site stated_site(const Dataset& dataset) {
  Site site;
  site.name = global_text(dataset, "site_name station_name platform_code platform_id platform_name");
  site.wmo_id = lower(global_text(dataset, "wmo_id wmo_platform_code"));
  const auto depth = global_number(dataset, "water_depth bottom_depth site_depth_at_deployment site_nominal_depth");
  const std::string stated_unit = dataset.attribute("water_depth_units");
  const auto unit = written_unit(stated_unit.empty() ? "m" : stated_unit, "m");
  if (depth && unit && *depth > 0.1 && *depth < 9999) site.depth_m = *depth * unit->scale;
  return site;
}

}  // namespace buoyd::cf
