#include "formats/ndbc/arrays.h"

#include <algorithm>

#include "base/series.h"
#include "formats/common/format.h"
#include "spectrum/direction.h"

namespace buoyd::ndbc {
namespace {

constexpr const char* density_name = "spectral_wave_density";

/// A DAP2 reply comes without its attributes, so the fill value is applied here too.
std::vector<double> read_bands(const Dataset& dataset, const std::string& name, Rows rows, std::size_t bands) {
  auto values = dataset.optional_values(name, rows, bands);
  // Unpacking a scaled integer need not give it exactly.
  std::ranges::replace_if(
      values, [](double value) { return std::abs(value - 999) < 1e-3; }, std::nan(""));
  return values;
}

}  // namespace

bool holds_spectra(const Dataset& dataset) {
  return dataset.find(density_name) != nullptr;
}

void read_spectra(const Dataset& dataset, const BatchReceiver& receive) {
  const Grid grid = recognise_grid(dataset.values("frequency"));
  const std::size_t bands = grid->size();
  const auto times = dataset.times("time");
  for (const Rows rows : pieces(times.size(), bands)) {
    const auto density = read_bands(dataset, density_name, rows, bands);
    const auto alpha1 = read_bands(dataset, "mean_wave_dir", rows, bands);
    const auto alpha2 = read_bands(dataset, "principal_wave_dir", rows, bands);
    const auto r1 = read_bands(dataset, "wave_spectrum_r1", rows, bands);
    const auto r2 = read_bands(dataset, "wave_spectrum_r2", rows, bands);

    Batch batch;
    batch.source = dataset.source();
    batch.site.name = dataset.attribute("comment");
    batch.site.position = dataset.position("latitude", "longitude");
    for (std::size_t row = 0; row < rows.count; ++row) {
      Spectrum spectrum{grid, {}, {}};
      for (std::size_t at = row * bands; at < (row + 1) * bands; ++at) {
        spectrum.density.push_back(static_cast<float>(density[at]));
        spectrum.moments.push_back(moments_from_polar(static_cast<float>(r1[at]), static_cast<float>(alpha1[at]),
                                                      static_cast<float>(r2[at]), static_cast<float>(alpha2[at])));
      }
      add_spectral_row(batch, rows.first + row, times[rows.first + row], std::move(spectrum));
    }
    sort_by_time(batch.records);
    receive(std::move(batch));
  }
}

}  // namespace buoyd::ndbc

namespace buoyd {

DatasetFormat ndbc_arrays_format() {
  return {&ndbc::holds_spectra, &read_without_options<ndbc::read_spectra>};
}

}  // namespace buoyd
