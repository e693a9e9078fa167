#pragma once

#include "data/quantity.h"
#include "data/spectrum.h"

namespace buoyd {

/// Computes wave parameters as defined in IEC TS 62600-101, following Dunkle (2021), with no high-frequency tail:
///
///     m_n = sum f^n S df    Hm0 = 4 sqrt(m0)    Te = m_-1 / m0    Tz = sqrt(m0 / m2)    Tp = 1 / f at the largest S
///     eps0 = sqrt(m0 m_-2 / m_-1^2 - 1)         J = rho g sum cg S df
///
/// Keeps the weights of the last grid and depth, so reuse one for a run of records.
class ParameterCalculator {
 public:
  /// No values at all for a spectrum without energy: that is a dead sensor or a land point, not a calm.
  [[nodiscard]] Values operator()(const Spectrum& spectrum, double depth_m);

  /// kW/m in each band. Valid until the next call.
  [[nodiscard]] std::span<const double> band_power(const Spectrum& spectrum, double depth_m);

 private:
  void prepare(const Grid& grid, double depth_m);

  struct Weights {
    double m_minus2, m_minus1, m0, m2, power;
  };
  Grid grid_;
  double depth_m_ = 0;
  std::vector<Weights> weights_;
  std::vector<double> band_power_;
};

}  // namespace buoyd
