#include "demo/buoy_sample.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace buoyd::replay {

BulkValues bulk_values(const Spectrum& spectrum) {
  const auto& density = spectrum.density;
  const double variance = std::inner_product(density.begin(), density.end(), spectrum.grid->width_hz.begin(), 0.0);
  const auto peak = static_cast<std::size_t>(std::ranges::max_element(density) - density.begin());
  const Moments& moments = spectrum.moments.at(peak);
  return {4 * std::sqrt(variance), 1 / spectrum.grid->centre_hz[peak], bearing_degrees(moments.a1, moments.b1)};
}

}  // namespace buoyd::replay
