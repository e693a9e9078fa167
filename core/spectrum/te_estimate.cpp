#include "spectrum/te_estimate.h"

#include <algorithm>
#include <cmath>

#include "spectrum/shapes.h"

namespace buoyd {
namespace {

struct SeaPeriods {
  double m0;
  double te_s;
  double tp_s;
  double tm01_s;
  double tz_s;
};

SeaPeriods periods_of_spectrum(const Spectrum& spectrum) {
  double m_minus1 = 0;
  double m0 = 0;
  double m1 = 0;
  double m2 = 0;
  for (std::size_t band = 0; band < spectrum.density.size(); ++band) {
    const double f = spectrum.grid->centre_hz[band];
    const double variance = spectrum.density[band] * spectrum.grid->width_hz[band];
    m_minus1 += variance / f;
    m0 += variance;
    m1 += variance * f;
    m2 += variance * f * f;
  }
  const auto peak = static_cast<std::size_t>(std::ranges::max_element(spectrum.density) - spectrum.density.begin());
  return {m0, m_minus1 / m0, 1 / spectrum.grid->centre_hz[peak], m0 / m1, std::sqrt(m0 / m2)};
}

double ratio_to_three_decimals(double te_s, double other_s) {
  return std::round(te_s / other_s * 1000) / 1000;
}

}  // namespace

const TeRatios& jonswap_te_ratios() {
  static const TeRatios ratios = [] {
    // From 0.3 to 100 times the peak's frequency.
    const GammaShape shape{10, 5, 3.3};
    const Grid grid = geometric_grid(0.03, 1.01, 585);
    const auto density = gamma_spectrum(*grid, 1, shape);
    const SeaPeriods sea = periods_of_spectrum({grid, {density.begin(), density.end()}, {}});
    return TeRatios{ratio_to_three_decimals(sea.te_s, shape.tp_s), ratio_to_three_decimals(sea.te_s, sea.tm01_s),
                    ratio_to_three_decimals(sea.te_s, sea.tz_s)};
  }();
  return ratios;
}

TeRatios te_ratios_in_use(const StationSettings& settings) {
  if (!settings.estimate_te) return {};
  TeRatios ratios = settings.te_ratios;
  for (const TeRatios* fallback : {&settings.own_te_ratios, &jonswap_te_ratios()}) {
    for (const auto ratio : {&TeRatios::over_tp, &TeRatios::over_tm01, &TeRatios::over_tz}) {
      if (!(ratios.*ratio)) ratios.*ratio = fallback->*ratio;
    }
  }
  return ratios;
}

std::optional<double> estimate_te_s(const Values& given, std::optional<double> tm01_s, const TeRatios& ratios) {
  for (const auto& [period, ratio] :
       {std::pair{given[Quantity::tp_s], ratios.over_tp}, std::pair{tm01_s, ratios.over_tm01},
        std::pair{given[Quantity::tz_s], ratios.over_tz}}) {
    if (period && *period > 0 && ratio) return *period * *ratio;
  }
  return std::nullopt;
}

void TeRatioFit::add(const Spectrum& spectrum) {
  if (spectrum.empty()) return;
  const SeaPeriods sea = periods_of_spectrum(spectrum);
  if (!(sea.m0 > 0 && sea.tz_s > 0)) return;
  ++count_;
  te_ += sea.m0 * sea.te_s;
  tp_ += sea.m0 * sea.tp_s;
  tm01_ += sea.m0 * sea.tm01_s;
  tz_ += sea.m0 * sea.tz_s;
}

TeRatios TeRatioFit::ratios() const {
  if (count_ < least_spectra) return {};
  return {ratio_to_three_decimals(te_, tp_), ratio_to_three_decimals(te_, tm01_), ratio_to_three_decimals(te_, tz_)};
}

}  // namespace buoyd
