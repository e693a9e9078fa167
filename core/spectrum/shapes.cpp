#include "spectrum/shapes.h"

#include <cmath>

namespace buoyd {

std::vector<double> gamma_spectrum(const Bands& bands, double hs_m, const GammaShape& shape) {
  const double n = shape.n;
  const double log_gamma = std::log(shape.gamma);
  std::vector<double> density(bands.size());
  double m0 = 0;
  for (std::size_t band = 0; band < bands.size(); ++band) {
    const double x = bands.centre_hz[band] * shape.tp_s;
    if (x < 0.3) continue;
    const double log_x = std::log(x);
    const double width = x < 1 ? 0.07 : 0.09;
    const double enhancement =
        log_gamma == 0 || x > 2 ? 0 : log_gamma * std::exp(-(x - 1) * (x - 1) / (2 * width * width));
    density[band] = std::exp(-n * log_x - n / (n - 1) * std::exp((1 - n) * log_x) + enhancement);
    m0 += density[band] * bands.width_hz[band];
  }
  const double scale = m0 > 1e-30 ? hs_m * hs_m / 16 / m0 : 0;
  for (double& value : density) value *= scale;
  return density;
}

}  // namespace buoyd
