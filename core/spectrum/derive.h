#pragma once

#include "data/record.h"
#include "data/station.h"
#include "spectrum/parameters.h"
#include "spectrum/small_wec.h"
#include "spectrum/te_estimate.h"

namespace buoyd {

/// Turns records into sea states that await their quality check.
class SeaStateCalculator {
 public:
  /// `depth_m` overrides each record's own. With neither, the water is taken as deep.
  explicit SeaStateCalculator(std::optional<double> depth_m, const Calibration& calibration = {},
                              const TeRatios& te_ratios = jonswap_te_ratios())
      : depth_m_(depth_m), calibration_(calibration), te_ratios_(te_ratios) {}
  /// With the station's depth and ratios, and with what its device would make of each sea.
  explicit SeaStateCalculator(const StationSettings& settings)
      : depth_m_(settings.depth_m), te_ratios_(te_ratios_in_use(settings)), device_(settings.device) {}

  /// The record's own spectrum, or else one rebuilt from its partitions, or else none.
  [[nodiscard]] Spectrum spectrum_of(const Record& record) const;

  [[nodiscard]] SeaState operator()(const Record& record);

 private:
  void add_bulk_power(SeaState& state, const Record& record, double depth_m) const;
  void add_device_values(SeaState& state, const Spectrum& spectrum, double depth_m);

  std::optional<double> depth_m_;
  Calibration calibration_{};
  TeRatios te_ratios_;
  Device device_;
  ParameterCalculator parameters_;
  AbsorptionCalculator absorbable_;
};

/// The power law with exponent 0.14, usual over open sea.
[[nodiscard]] double wind_at_height(double speed_m_s, double measured_at_m, double wanted_at_m);

/// Sets `wind_m_s` from the anemometer's reading, where there is one.
void add_wind_at_10_m(Values& values, double anemometer_height_m);

}  // namespace buoyd
