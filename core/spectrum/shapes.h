#pragma once

#include <vector>

#include "data/bands.h"

namespace buoyd {

/// The modified Gamma spectrum (EPRI 2011, appendix A), with x = f Tp:
///
///     S ~ x^-n exp(-n / (n - 1) x^(1 - n)) gamma^exp(-(x - 1)^2 / (2 s^2))      s = 0.07 below the peak, 0.09 above
///
/// n = 5 is JONSWAP, and with gamma = 1 Bretschneider.
struct GammaShape {
  double tp_s = 10;
  double n = 5;
  double gamma = 1;
};

/// m2/Hz, scaled so that its Hm0 on these bands is `hs_m`. All zero if the peak lies far off the grid.
[[nodiscard]] std::vector<double> gamma_spectrum(const Bands& bands, double hs_m, const GammaShape& shape);

}  // namespace buoyd
