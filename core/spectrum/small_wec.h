#pragma once

#include "data/spectrum.h"

namespace buoyd {

struct AbsorbablePower {
  double baseline_kw = 0;
  double expanded_kw = 0;
};

/// The most that a small heaving body of diameter D can absorb (Dunkle 2021, section 3.2). Each band is taken as a
/// regular wave with A = sqrt(2 S df), H = 2A and its own J, and the bands are summed:
///
///     Pa = J / k      Pb = rho g (pi D^2 / 4) A w s      Pgross = J D
///     baseline = min(Pa, Pb) with s = min(H, D / 4)
///     expanded = min(Pa, Pb, Pgross) with s = D / 4 if H > D / 4, else A
///
/// Pb is the thesis's equation 22, which drops the half of its equation 19. The thesis gives no formula for Pgross.
/// Keeps the wavenumbers of the last grid and depth, so reuse one for a run of records.
class AbsorptionCalculator {
 public:
  [[nodiscard]] AbsorbablePower operator()(const Spectrum& spectrum, double depth_m, double diameter_m);

 private:
  struct Band {
    double angular_frequency;
    double wavenumber;
    double group_velocity;
  };

  Grid grid_;
  double depth_m_ = 0;
  std::vector<Band> bands_;
};

}  // namespace buoyd
