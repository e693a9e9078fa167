#include "data/quantity.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {
namespace {

using enum Quantity;
using enum Origin;

// clang-format off
constexpr std::array<QuantityInfo, quantity_count> table{{
  {hm0_m, "hm0_m", "Hm0", "m", "m", "sea_surface_wave_significant_height", sea_state, 2,
   "Significant wave height, from the spectrum"},
  {te_s, "te_s", "Te", "s", "s", "sea_surface_wave_mean_period_from_variance_spectral_density_inverse_frequency_moment",
   sea_state, 1, "Energy period"},
  {tp_s, "tp_s", "Tp", "s", "s", "sea_surface_wave_period_at_variance_spectral_density_maximum", sea_state, 1,
   "Peak period"},
  {tz_s, "tz_s", "Tz", "s", "s", "sea_surface_wave_mean_period_from_variance_spectral_density_second_frequency_moment",
   sea_state, 1, "Mean zero-crossing period"},
  {j_kw_m, "j_kw_m", "J", "kW/m", "kW m-1", "", sea_state, 1, "Omnidirectional wave power"},
  {eps0, "eps0", "Spectral width", "", "1", "", sea_state, 3, "Spectral width"},
  {theta_j_deg, "theta_j_deg", "Power direction", "deg", "degree", "", sea_state, 0,
   "Direction of the largest resolved power, coming from"},
  {d_theta, "d_theta", "Directionality", "", "1", "", sea_state, 2, "Largest resolved power over J"},
  {output_kw, "output_kw", "Expected output", "kW", "kW", "", sea_state, 1,
   "Output of the station's device, from its power matrix"},
  {absorbable_kw, "absorbable_kw", "Absorbable power", "kW", "kW", "", sea_state, 1,
   "Most that a heaving body of the device's diameter could absorb"},
  {wind_m_s, "wind_m_s", "Wind", "m/s", "m s-1", "wind_speed", report, 1, "Wind speed at 10 m"},
  {wind_dir_deg, "wind_dir_deg", "Wind direction", "deg", "degree", "wind_from_direction", report, 0,
   "Wind direction, coming from"},
  {anemometer_m_s, "anemometer_m_s", "Wind at the anemometer", "m/s", "m s-1", "wind_speed", report, 1,
   "Wind speed as measured"},
  {gust_m_s, "gust_m_s", "Gust", "m/s", "m s-1", "wind_speed_of_gust", report, 1, "Gust speed as measured"},
  {reported_hs_m, "reported_hs_m", "Reported height", "m", "m", "sea_surface_wave_significant_height", report, 2,
   "Significant height as the station reports it"},
  {reported_tp_s, "reported_tp_s", "Reported period", "s", "s",
   "sea_surface_wave_period_at_variance_spectral_density_maximum", report, 1, "Peak period as the station reports it"},
  {reported_dir_deg, "reported_dir_deg", "Reported direction", "deg", "degree",
   "sea_surface_wave_from_direction_at_variance_spectral_density_maximum", report, 0,
   "Direction at the peak as the station reports it, coming from"},
  {pressure_hpa, "pressure_hpa", "Pressure", "hPa", "hPa", "air_pressure_at_mean_sea_level", report, 1,
   "Air pressure at sea level"},
  {air_temp_c, "air_temp_c", "Air temperature", "degC", "degC", "air_temperature", report, 1, "Air temperature"},
  {water_temp_c, "water_temp_c", "Water temperature", "degC", "degC", "sea_surface_temperature", report, 1,
   "Sea surface temperature"},
  {water_level_m, "water_level_m", "Water level", "m", "m", "water_surface_height_above_reference_datum", report, 2,
   "Measured water level"},
  {predicted_level_m, "predicted_level_m", "Predicted level", "m", "m", "", report, 2, "Predicted tide"},
  {current_m_s, "current_m_s", "Current", "m/s", "m s-1", "sea_water_speed", report, 2, "Current speed"},
  {current_dir_deg, "current_dir_deg", "Current direction", "deg", "degree", "sea_water_velocity_from_direction",
   report, 0, "Current direction, coming from"},
  {drift_m, "drift_m", "Distance from the mooring", "m", "m", "", report, 0,
   "Distance of the buoy from where it was deployed"},
  {measured_kw, "measured_kw", "Measured output", "kW", "kW", "", report, 1,
   "Output of the station's device, from its power log"},
  {hm0_spread_m, "hm0_spread_m", "Hm0 spread", "m", "m", "", ensemble, 2, "Deviation of Hm0 among ensemble members"},
  {tp_spread_s, "tp_spread_s", "Tp spread", "s", "s", "", ensemble, 1, "Deviation of Tp among ensemble members"},
  {wind_spread_m_s, "wind_spread_m_s", "Wind spread", "m/s", "m s-1", "", ensemble, 1,
   "Deviation of wind speed among ensemble members"},
}};
// clang-format on

constexpr bool table_follows_enum() {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (static_cast<std::size_t>(table[i].id) != i) return false;
  }
  return true;
}
static_assert(table_follows_enum());

/// Names from other tools that no spelling distance would lead to ours.
constexpr std::array<std::pair<std::string_view, Quantity>, 7> foreign_names{{{"hs", hm0_m},
                                                                              {"hs_m", hm0_m},
                                                                              {"wvht", hm0_m},
                                                                              {"j", j_kw_m},
                                                                              {"power", j_kw_m},
                                                                              {"dpd", tp_s},
                                                                              {"wspd", wind_m_s}}};

}  // namespace

std::span<const QuantityInfo> quantities() {
  return table;
}

std::vector<Quantity> quantities_from(Origin origin) {
  std::vector<Quantity> found;
  for (const auto& entry : table) {
    if (entry.origin == origin) found.push_back(entry.id);
  }
  return found;
}

const QuantityInfo& info(Quantity quantity) {
  return table[static_cast<std::size_t>(quantity)];
}

std::string name_of(Quantity quantity) {
  return std::string(info(quantity).name);
}

std::optional<Quantity> find_quantity(std::string_view name) {
  const auto* found = std::ranges::find(table, name, &QuantityInfo::name);
  return found == table.end() ? std::nullopt : std::optional{found->id};
}

Quantity quantity_named(std::string_view name) {
  const std::string lowered = lower(trim(name));
  if (const auto quantity = find_quantity(lowered)) return *quantity;
  for (const auto& [foreign, ours] : foreign_names) {
    if (foreign == lowered) {
      throw UsageError(fmt::format("unknown quantity {}; did you mean \"{}\"?", excerpt(name), info(ours).name));
    }
  }
  std::vector<std::string> names;
  for (const auto& entry : table) names.emplace_back(entry.name);
  throw UsageError(unknown_name("quantity", name, names));
}

std::optional<Quantity> reported_counterpart(Quantity quantity) {
  if (quantity == hm0_m) return reported_hs_m;
  if (quantity == tp_s) return reported_tp_s;
  return std::nullopt;
}

std::string describe_value(Quantity quantity, double value) {
  const auto& entry = info(quantity);
  return fmt::format("{:.{}f}{}{}", value, entry.decimals, entry.unit.empty() ? "" : " ", entry.unit);
}

void Values::overlay(const Values& other) {
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    if (!std::isnan(other.slots_[i])) slots_[i] = other.slots_[i];
  }
}

std::size_t Values::count() const {
  return static_cast<std::size_t>(std::ranges::count_if(slots_, [](double value) { return !std::isnan(value); }));
}

bool Values::operator==(const Values& other) const {
  return std::ranges::equal(slots_, other.slots_,
                            [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

}  // namespace buoyd
