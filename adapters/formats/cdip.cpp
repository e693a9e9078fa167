#include "formats/cdip.h"

#include <algorithm>

#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "spectrum/density_noise.h"

namespace buoyd::cdip {
namespace {

/// CDIP's fills are -999.99 and -99999, and a DAP2 reply comes without the attribute that says so.
float unfilled(double value) {
  return value > -999 ? static_cast<float>(value) : std::numeric_limits<float>::quiet_NaN();
}

Flag flag_from(double value) {
  if (value == 1 || value == 2 || value == 3 || value == 4) return static_cast<Flag>(static_cast<int>(value));
  return Flag::missing;
}

Site read_site(const Dataset& dataset) {
  Site site;
  site.wmo_id = lower(dataset.attribute("wmo_id"));
  if (const Variable* name = dataset.find("metaStationName")) site.name = join(dataset.strings(*name), "");
  for (const std::string prefix : {"metaDeploy", "metaStation", "meta"}) {
    if (!site.position) site.position = dataset.position(prefix + "Latitude", prefix + "Longitude");
  }
  const auto depth = dataset.first_value("metaWaterDepth");
  if (depth && *depth > 0.1) site.depth_m = depth;
  return site;
}

std::vector<Sample> read_drift(const Dataset& dataset) {
  const auto mooring = dataset.position("metaDeployLatitude", "metaDeployLongitude");
  if (!mooring || dataset.find("gpsTime") == nullptr) return {};
  const auto times = dataset.times("gpsTime");
  const auto latitudes = dataset.optional_values("gpsLatitude", {0, times.size()}, 1);
  const auto longitudes = dataset.optional_values("gpsLongitude", {0, times.size()}, 1);
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const bool has_fix =
        std::abs(latitudes[i]) <= 90 && std::abs(longitudes[i]) <= 360 && (latitudes[i] != 0 || longitudes[i] != 0);
    if (!times[i] || !has_fix) continue;
    samples.push_back({*times[i], {}});
    samples.back().values.set(Quantity::drift_m,
                              std::round(1000 * distance_km(*mooring, {latitudes[i], longitudes[i]})));
  }
  sort_by_time(samples);
  return samples;
}

void read_rows(const Dataset& dataset, const Grid& grid, std::span<const std::optional<Time>> times, Rows rows,
               Batch& batch) {
  const std::size_t bands = grid->size();
  const auto density = dataset.values("waveEnergyDensity", rows, bands);
  const auto a1 = dataset.optional_values("waveA1Value", rows, bands);
  const auto b1 = dataset.optional_values("waveB1Value", rows, bands);
  const auto a2 = dataset.optional_values("waveA2Value", rows, bands);
  const auto b2 = dataset.optional_values("waveB2Value", rows, bands);
  const bool has_flags = dataset.find("waveFlagPrimary") != nullptr;
  const auto flags = dataset.optional_values("waveFlagPrimary", rows, 1);

  for (std::size_t row = 0; row < rows.count; ++row) {
    Spectrum spectrum{grid, {}, {}};
    for (std::size_t at = row * bands; at < (row + 1) * bands; ++at) {
      spectrum.density.push_back(unfilled(without_rounding_noise(density[at])));
      const Moments moments{unfilled(a1[at]), unfilled(b1[at]), unfilled(a2[at]), unfilled(b2[at])};
      spectrum.moments.push_back(moments.known() ? moments : Moments{});
    }
    if (Record* record = add_spectral_row(batch, rows.first + row, times[rows.first + row], std::move(spectrum))) {
      record->provider_flag = has_flags ? flag_from(flags[row]) : Flag::not_evaluated;
      record->depth_m = batch.site.depth_m;
    }
  }
  sort_by_time(batch.records);
}

bool holds_spectra(const Dataset& dataset) {
  return dataset.find("waveEnergyDensity") != nullptr;
}

}  // namespace

void read_spectra(const Dataset& dataset, const BatchReceiver& receive) {
  const auto centres = dataset.values("waveFrequency");
  const Grid grid = dataset.find("waveBandwidth") != nullptr ? stated_grid(centres, dataset.values("waveBandwidth"))
                                                             : recognise_grid(centres);
  const auto times = dataset.times("waveTime");
  const Site site = read_site(dataset);
  for (const Rows rows : pieces(times.size(), grid->size())) {
    Batch batch;
    batch.source = dataset.source();
    batch.rank = contains(dataset.source(), "_rt.nc") ? DataMode::realtime : DataMode::archive;
    batch.site = site;
    batch.from_model = dataset.find("metaLatitude") != nullptr;
    batch.report_kind = ReportKind::drift;
    if (rows.first == 0) batch.reports = read_drift(dataset);
    read_rows(dataset, grid, times, rows, batch);
    receive(std::move(batch));
  }
}

}  // namespace buoyd::cdip

namespace buoyd {

DatasetFormat cdip_format() {
  return {&cdip::holds_spectra, &read_without_options<cdip::read_spectra>};
}

}  // namespace buoyd
