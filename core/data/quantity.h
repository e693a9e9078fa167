#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/time.h"

namespace buoyd {

/// In the order of the table in quantity.cpp. Only the names are ever stored or shown.
enum class Quantity : std::uint8_t {
  hm0_m,
  te_s,
  tp_s,
  tz_s,
  j_kw_m,
  eps0,
  theta_j_deg,
  d_theta,
  output_kw,
  absorbable_kw,
  wind_m_s,
  wind_dir_deg,
  anemometer_m_s,
  gust_m_s,
  reported_hs_m,
  reported_tp_s,
  reported_dir_deg,
  pressure_hpa,
  air_temp_c,
  water_temp_c,
  water_level_m,
  predicted_level_m,
  current_m_s,
  current_dir_deg,
  drift_m,
  measured_kw,
  hm0_spread_m,
  tp_spread_s,
  wind_spread_m_s,
};
constexpr std::size_t quantity_count = static_cast<std::size_t>(Quantity::wind_spread_m_s) + 1;

/// Where a station's value of a quantity comes from.
enum class Origin : std::uint8_t { sea_state, report, ensemble };

struct QuantityInfo {
  Quantity id;
  std::string_view name;
  std::string_view label;
  std::string_view unit;     ///< As people write it.
  std::string_view cf_unit;  ///< As UDUNITS does.
  std::string_view cf_name;  ///< Empty where CF has no standard name.
  Origin origin;
  int decimals;  ///< Worth showing to a person.
  std::string_view description;

  [[nodiscard]] bool is_direction() const { return unit == "deg"; }
};

[[nodiscard]] std::span<const QuantityInfo> quantities();
[[nodiscard]] std::vector<Quantity> quantities_from(Origin origin);
[[nodiscard]] const QuantityInfo& info(Quantity quantity);
[[nodiscard]] std::string name_of(Quantity quantity);
[[nodiscard]] std::optional<Quantity> find_quantity(std::string_view name);
/// Throws a UsageError that suggests the nearest name.
[[nodiscard]] Quantity quantity_named(std::string_view name);
/// The station's own figure that can stand in for a parameter where there is no spectrum.
[[nodiscard]] std::optional<Quantity> reported_counterpart(Quantity quantity);
/// `1.23 m`.
[[nodiscard]] std::string describe_value(Quantity quantity, double value);

/// The leading columns of every record table.
inline constexpr std::array wave_parameters{Quantity::hm0_m,  Quantity::te_s, Quantity::tp_s,        Quantity::tz_s,
                                            Quantity::j_kw_m, Quantity::eps0, Quantity::theta_j_deg, Quantity::d_theta};
inline constexpr std::array iec_parameters{Quantity::hm0_m, Quantity::te_s,        Quantity::j_kw_m,
                                           Quantity::eps0,  Quantity::theta_j_deg, Quantity::d_theta};

/// A value, or none, for each quantity. Anything that is not finite counts as none.
class Values {
 public:
  Values() { slots_.fill(none); }

  [[nodiscard]] std::optional<double> operator[](Quantity quantity) const {
    const double value = slots_[static_cast<std::size_t>(quantity)];
    return std::isnan(value) ? std::nullopt : std::optional{value};
  }

  [[nodiscard]] bool has(Quantity quantity) const { return !std::isnan(slots_[static_cast<std::size_t>(quantity)]); }

  void set(Quantity quantity, std::optional<double> value) {
    slots_[static_cast<std::size_t>(quantity)] = value && std::isfinite(*value) ? *value : none;
  }

  /// Takes every value that `other` has.
  void overlay(const Values& other);
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] bool operator==(const Values& other) const;

 private:
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();
  std::array<double, quantity_count> slots_;
};

struct Sample {
  Time time;
  Values values;
};

}  // namespace buoyd
