#include "spectrum/derive.h"

#include <algorithm>
#include <bit>

#include "spectrum/dispersion.h"
#include "spectrum/partitions.h"

namespace buoyd {
namespace {

constexpr double low_frequency_limit_hz = 0.035;
constexpr double impossible_period_s = 99;

std::uint32_t mixed(std::uint32_t hash, float value) {
  return (std::rotl(hash, 5) ^ std::bit_cast<std::uint32_t>(value)) * 0x9e3779b1U;
}

/// The two-place decimal that a float was read from, so that a period of 8.1 is not "over 8.1".
double decimal(float value) {
  return std::round(static_cast<double>(value) * 100) / 100;
}

QualityInputs spectral_evidence(const Spectrum& spectrum) {
  QualityInputs quality_inputs;
  double low = 0;
  double total = 0;
  for (std::size_t band = 0; band < spectrum.density.size(); ++band) {
    const float density = spectrum.density[band];
    const double variance = density * spectrum.grid->width_hz[band];
    total += variance;
    if (spectrum.grid->centre_hz[band] < low_frequency_limit_hz - 1e-6) low += variance;
    quality_inputs.negative |= density < 0;
    quality_inputs.fingerprint = mixed(quality_inputs.fingerprint, density);
  }
  if (total > 0) quality_inputs.low_frequency_share = static_cast<float>(low / total);
  quality_inputs.lowest_hz = static_cast<float>(spectrum.grid->centre_hz.front());
  quality_inputs.highest_hz = static_cast<float>(spectrum.grid->centre_hz.back());
  return quality_inputs;
}

/// A period such as 9999.9 is a logger's mark for no value. It must not fail the height beside it, which may be a
/// storm.
Values without_impossible_periods(Values values) {
  for (const Quantity period : {Quantity::te_s, Quantity::tp_s, Quantity::tz_s}) {
    if (values[period] >= impossible_period_s) values.set(period, std::nullopt);
  }
  return values;
}

QualityInputs bulk_evidence(const Values& values) {
  QualityInputs quality_inputs;
  for (const Quantity quantity : wave_parameters) {
    const double value = values[quantity].value_or(0);
    quality_inputs.negative |= value < 0;
    quality_inputs.fingerprint = mixed(quality_inputs.fingerprint, static_cast<float>(value));
  }
  // One or two rounded numbers repeat for hours in an ordinary sea.
  if (values.count() < 3) quality_inputs.fingerprint = 0;
  return quality_inputs;
}

}  // namespace

Spectrum SeaStateCalculator::spectrum_of(const Record& record) const {
  if (!record.is_estimated()) return record.spectrum;
  const auto density = density_from_partitions(*partition_grid(), record.partitions, record.given[Quantity::hm0_m],
                                               calibration_[month_index(record.time)]);
  return {partition_grid(), {density.begin(), density.end()}, {}};
}

SeaState SeaStateCalculator::operator()(const Record& record) {
  const double depth_m = depth_m_.value_or(record.depth_m.value_or(deep_water));
  const Values given = without_impossible_periods(record.given);
  SeaState state;
  state.time = record.time;
  if (record.is_estimated()) {
    state.values = parameters_(spectrum_of(record), depth_m);
    state.values.set(Quantity::tp_s, decimal(std::ranges::max_element(record.partitions, {}, &Partition::hs_m)->tp_s));
    state.values.set(Quantity::theta_j_deg, power_direction_deg(record.partitions, depth_m));
  } else if (record.spectrum.empty()) {
    state.quality_inputs = bulk_evidence(given);
    state.values = given;
    add_bulk_power(state, record, depth_m);
  } else {
    state.quality_inputs = spectral_evidence(record.spectrum);
    state.values = parameters_(record.spectrum, depth_m);
  }
  state.values.overlay(given);
  add_device_values(state, record.spectrum, depth_m);
  state.quality_inputs.provider_flag = record.provider_flag;
  return state;
}

void SeaStateCalculator::add_bulk_power(SeaState& state, const Record& record, double depth_m) const {
  using enum Quantity;
  Values& values = state.values;
  const bool marked_in_file = record.given_are_estimates && !record.is_from_partitions();
  for (const Quantity quantity : {te_s, j_kw_m}) {
    if (marked_in_file && values[te_s] && values[quantity]) state.estimated.insert(quantity);
  }
  const double height = values[hm0_m].value_or(0);
  if (height <= 0) return;
  if (record.height_is_h13) state.estimated.insert(hm0_m);
  if (!values[te_s]) {
    values.set(te_s,
               estimate_te_s(values, record.tm01_s < impossible_period_s ? record.tm01_s : std::nullopt, te_ratios_));
    if (values[te_s]) state.estimated.insert(te_s);
  }
  const double period = values[te_s].value_or(0);
  if (values[j_kw_m] || period <= 0) return;
  values.set(j_kw_m, bulk_power_kw_m(height, period, depth_m));
  if (!state.estimated.empty()) state.estimated.insert(j_kw_m);
}

void SeaStateCalculator::add_device_values(SeaState& state, const Spectrum& spectrum, double depth_m) {
  Values& values = state.values;
  const auto height = values[Quantity::hm0_m];
  if (!height) return;
  if (const auto period = device_.matrix ? values[device_.matrix->period] : std::nullopt) {
    values.set(Quantity::output_kw, device_.matrix->output_kw(*height, *period).value_or(0));
    if (state.estimated.contains(Quantity::hm0_m) || state.estimated.contains(device_.matrix->period))
      state.estimated.insert(Quantity::output_kw);
  }
  if (device_.diameter_m && !spectrum.empty())
    values.set(Quantity::absorbable_kw, absorbable_(spectrum, depth_m, *device_.diameter_m).expanded_kw);
}

double wind_at_height(double speed_m_s, double measured_at_m, double wanted_at_m) {
  return speed_m_s * std::pow(wanted_at_m / measured_at_m, 0.14);
}

void add_wind_at_10_m(Values& values, double anemometer_height_m) {
  if (const auto measured = values[Quantity::anemometer_m_s])
    values.set(Quantity::wind_m_s, wind_at_height(*measured, anemometer_height_m, 10));
}

}  // namespace buoyd
