#include <algorithm>

#include <fmt/format.h>

#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "formats/ww3/ww3.h"
#include "spectrum/directional_grid.h"

namespace buoyd::models {
namespace {

std::string text_attribute(const Variable& variable, const std::string& name) {
  const auto found = variable.attributes.text.find(name);
  return found == variable.attributes.text.end() ? "" : lower(found->second);
}

Grid read_grid(const Dataset& dataset) {
  const auto centres = dataset.values("frequency");
  if (dataset.find("frequency1") == nullptr || dataset.find("frequency2") == nullptr) return recognise_grid(centres);
  const Rows all{0, centres.size()};
  auto widths = dataset.values("frequency2", all, 1);
  std::ranges::transform(widths, dataset.values("frequency1", all, 1), widths.begin(), std::minus());
  return stated_grid(centres, widths);
}

std::vector<double> read_directions(const Dataset& dataset) {
  const bool already_from = contains(text_attribute(dataset.require("direction"), "standard_name"), "from_direction");
  auto degrees = dataset.values("direction");
  for (double& value : degrees) value += already_from ? 0 : 180;
  return degrees;
}

std::vector<ModelPoint> read_points(const Dataset& dataset, std::size_t count) {
  const auto first_of_each = [&](const char* name) {
    const Variable* variable = dataset.find(name);
    if (variable == nullptr) return std::vector<double>(count, std::nan(""));
    return variable->dimensions.size() > 1 ? dataset.values(name, {0, 1}, count) : dataset.values(name, {0, count}, 1);
  };
  const auto latitudes = first_of_each("latitude");
  const auto longitudes = first_of_each("longitude");
  const Variable* named = dataset.find("station_name");
  auto names = named != nullptr ? dataset.strings(*named) : std::vector<std::string>{};
  names.resize(count);
  std::vector<ModelPoint> points;
  for (std::size_t i = 0; i < count; ++i) {
    points.push_back({names[i], std::isnan(latitudes[i] + longitudes[i])
                                    ? std::nullopt
                                    : std::optional{Position{latitudes[i], longitudes[i]}}});
  }
  return points;
}

/// To m2/Hz/rad.
void unpack(std::span<double> density, const std::string& units) {
  if (units.starts_with("log10")) {
    for (double& value : density) value = std::fdim(std::pow(10, value), 1e-12);
  }
  if (contains(units, "deg")) {
    for (double& value : density) value *= 180 / pi;
  }
}

bool holds_ww3_spectra(const Dataset& dataset) {
  return dataset.find("efth") != nullptr;
}

}  // namespace

void read_ww3_spectra(const Dataset& dataset, const PointOptions& options, const BatchReceiver& receive) {
  const Variable& efth = dataset.require("efth");
  if (efth.dimensions.size() != 4 || efth.dimensions[0].name != "time")
    dataset.fail("efth must run over time, station, frequency and direction");
  const auto inner = efth.dimensions[3].name.starts_with("freq") ? DirectionalGrid::InnerAxis::frequency
                                                                 : DirectionalGrid::InnerAxis::direction;
  const auto directions = read_directions(dataset);
  DirectionalGrid grid(read_grid(dataset), directions);
  const auto times = dataset.times("time");
  const std::size_t stations = efth.values_per_row() / grid.size();
  const auto points = read_points(dataset, stations);
  const std::size_t chosen = choose_point(points, options, dataset.source());

  for (const Rows rows : pieces(times.size(), stations * grid.size())) {
    auto values = dataset.values("efth", rows, stations * grid.size());
    const auto depths = dataset.optional_values("dpt", rows, stations);
    const auto winds = dataset.optional_values("wnd", rows, stations);
    const auto wind_directions = dataset.optional_values("wnddir", rows, stations);
    Batch batch = model_batch(dataset.source(), points[chosen]);
    for (std::size_t row = 0; row < rows.count; ++row) {
      const std::size_t at = row * stations + chosen;
      const auto density = std::span(values).subspan(at * grid.size(), grid.size());
      if (!times[rows.first + row]) dataset.fail(fmt::format("record {} has no valid time", rows.first + row + 1));
      if (std::ranges::any_of(density, [](double value) { return std::isnan(value); })) {
        ++batch.problems.incomplete_rows;
        continue;
      }
      unpack(density, text_attribute(efth, "units"));
      Record record = grid.reduce(*times[rows.first + row], density, inner, options.depth(depths[at]));
      set_wind(record, winds[at], wind_directions[at]);
      batch.records.push_back(std::move(record));
    }
    sort_by_time(batch.records);
    receive(std::move(batch));
  }
}

}  // namespace buoyd::models

namespace buoyd {

DatasetFormat ww3_netcdf_format() {
  const auto read = [](const Dataset& dataset, const ReadOptions& options, const BatchReceiver& receive) {
    models::read_ww3_spectra(dataset, options.hints, receive);
  };
  return {"efth", &models::holds_ww3_spectra, read};
}

}  // namespace buoyd
