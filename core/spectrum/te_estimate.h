#pragma once

#include <cstddef>
#include <optional>

#include "data/record.h"
#include "data/station.h"

/// Te for a sea that has no spectrum: another period times a ratio.
namespace buoyd {

/// Those of a JONSWAP sea with gamma 3.3, tail included: 0.903 Tp, 1.083 Tm01 and 1.162 Tz.
[[nodiscard]] const TeRatios& jonswap_te_ratios();

/// Each from the config, else from the station's spectra, else JONSWAP's. All are empty if estimates are switched off.
[[nodiscard]] TeRatios te_ratios_in_use(const StationSettings& settings);

/// From Tp, else Tm01, else Tz. A period that is not positive counts as none.
[[nodiscard]] std::optional<double> estimate_te_s(const Values& given, std::optional<double> tm01_s,
                                                  const TeRatios& ratios);

/// Finds the ratios that a station's spectra have. Each sea is weighted by its variance, so that the estimates give the
/// right mean power in deep water.
class TeRatioFit {
 public:
  /// Fewer are no nearer to a station's long-term ratios than JONSWAP's are.
  static constexpr std::size_t least_spectra = 100;

  void add(const Spectrum& spectrum);

  /// To three decimals. Empty with too few spectra.
  [[nodiscard]] TeRatios ratios() const;

 private:
  std::size_t count_ = 0;
  double te_ = 0;
  double tp_ = 0;
  double tm01_ = 0;
  double tz_ = 0;
};

}  // namespace buoyd
