#include "validation/band_power.h"

#include <algorithm>

namespace buoyd {

BandPowers PowerBinner::operator()(const Spectrum& spectrum, double depth_m) {
  BandPowers binned{};
  if (spectrum.grid != grid_) {
    grid_ = spectrum.grid;
    shares_.clear();
    for (std::size_t band = 0; band < grid_->size(); ++band) {
      const double width = grid_->width_hz[band];
      const double low = grid_->centre_hz[band] - width / 2;
      for (std::size_t range = 0; range < binned.size(); ++range) {
        const double overlap =
            std::min(low + width, power_band_edges_hz[range + 1]) - std::max(low, power_band_edges_hz[range]);
        if (overlap > 0) shares_.push_back({band, range, overlap / width});
      }
    }
  }
  const auto power = parameters_.band_power(spectrum, depth_m);
  for (const Share& share : shares_) binned[share.range] += static_cast<float>(share.part * power[share.band]);
  return binned;
}

}  // namespace buoyd
