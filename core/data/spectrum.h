#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "data/bands.h"

namespace buoyd {

/// The first two circular moments of one band's directions: clockwise from true north, coming from.
/// NaN marks a band without directions; an optional would add a quarter to the largest arrays in the program.
struct Moments {
  float a1 = std::numeric_limits<float>::quiet_NaN();
  float b1 = a1;
  float a2 = a1;
  float b2 = a1;

  [[nodiscard]] bool known() const { return std::isfinite(a1 + b1 + a2 + b2); }
};

struct Spectrum {
  Grid grid;                     ///< Null for a record that has no spectrum.
  std::vector<float> density;    ///< m2/Hz in each band.
  std::vector<Moments> moments;  ///< One for each band, or empty.

  [[nodiscard]] bool empty() const { return density.empty(); }
};

}  // namespace buoyd
