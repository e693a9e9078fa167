#include "formats/tables/column_names.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd::tables {
namespace {

using enum Quantity;

struct QuantityAliases {
  Quantity quantity;
  std::string_view names;
  std::string_view usual_unit{};  ///< Empty: ours. `?`: there is no usual one, so it must be stated.
  double turn_deg = 0;
};

constexpr std::array other_names{
    QuantityAliases{hm0_m,
                    "hm0 hs hsig swh wvht vhm0 wave_height significant_wave_height sig_wave_height significant_height"},
    QuantityAliases{te_s, "te tm_10 tm10 vtm10 energy_period wave_energy_period"},
    QuantityAliases{tp_s, "tp dpd vtpk tpeak peak_period peak_wave_period dominant_period"},
    QuantityAliases{tz_s, "tz tm02 t02 vtm02 apd zero_crossing_period mean_zero_crossing_period"},
    QuantityAliases{j_kw_m, "omni_directional_wave_power omnidirectional_wave_power", "w_m"},
    QuantityAliases{j_kw_m, "j power wave_power energy_flux wave_energy_flux", "?"},
    QuantityAliases{eps0, "epsilon0 spectral_width"},
    QuantityAliases{theta_j_deg, "theta_j maximum_energy_direction power_direction"},
    QuantityAliases{d_theta, "directionality directionality_coefficient"},
    QuantityAliases{wind_m_s, "u10 wind_speed_10m windspeed_10m"},
    QuantityAliases{anemometer_m_s, "wind wspd wind_speed windspeed"},
    QuantityAliases{wind_dir_deg, "wdir wind_dir wind_direction"},
    QuantityAliases{gust_m_s, "gust gst wind_gust"},
    QuantityAliases{reported_dir_deg,
                    "dir dp dm mwd direction wave_direction mean_wave_direction mean_direction peak_direction"},
    QuantityAliases{pressure_hpa, "pressure pres air_pressure"},
    QuantityAliases{air_temp_c, "atmp air_temp air_temperature"},
    QuantityAliases{water_temp_c, "wtmp sst water_temp water_temperature sea_surface_temperature"},
    QuantityAliases{water_level_m, "water_level sea_level tide"},
    QuantityAliases{current_m_s, "current current_speed speed cspd"},
    // Currents are by custom given as going towards.
    QuantityAliases{current_dir_deg, "current_direction current_dir cdir", "", 180},
};

constexpr std::string_view unused_names =
    "qc qc_reason station id name index cycle lead_h estimated latitude longitude lat lon depth depth_m water_depth "
    "note notes comment comments frequency_hz bandwidth_hz density_m2_hz a1 b1 a2 b2";

struct Unit {
  std::string_view ours;
  std::string_view spellings;
  double scale;
};

constexpr std::array units{
    Unit{"m", "m meter meters metre metres", 1},
    Unit{"m", "cm", 0.01},
    Unit{"m", "ft feet", 0.3048},
    Unit{"s", "s sec secs seconds", 1},
    Unit{"kW/m", "kw_m kw_m_1", 1},
    Unit{"kW/m", "w_m w_m_1", 0.001},
    Unit{"kW", "kw", 1},
    Unit{"kW", "w", 0.001},
    Unit{"deg", "deg degt deg_t degree degrees degrees_true deg_true", 1},
    Unit{"m/s", "m_s m_s_1 mps", 1},
    Unit{"m/s", "kn kt kts knots", 1852.0 / 3600},
    Unit{"m/s", "km_h kmh", 1 / 3.6},
    Unit{"m/s", "mph", 0.44704},
    Unit{"m/s", "cm_s", 0.01},
    Unit{"hPa", "hpa mb mbar", 1},
    Unit{"hPa", "pa", 0.01},
    Unit{"degC", "c degc deg_c", 1},
    Unit{"", "1", 1},
};

bool among(std::string_view list, std::string_view word) {
  const auto all = words(list);
  return std::ranges::find(all, word) != all.end();
}

std::optional<QuantityAliases> find_names(std::string_view name) {
  if (const auto own = find_quantity(name)) return QuantityAliases{*own, ""};
  const auto* found =
      std::ranges::find_if(other_names, [&](const QuantityAliases& entry) { return among(entry.names, name); });
  return found == other_names.end() ? std::nullopt : std::optional{*found};
}

double scale_of(const QuantityAliases& names, std::string_view unit, const Heading& heading) {
  if (unit.empty()) unit = names.usual_unit;
  if (unit.empty()) return 1;
  std::vector<std::string> accepted;
  for (const Unit& known : units) {
    if (known.ours != info(names.quantity).unit) continue;
    if (among(known.spellings, unit)) return known.scale;
    accepted.push_back(replace_all(words(known.spellings).front(), "_", "/"));
  }
  throw InputError(fmt::format("the column {} has {}; accepted, in brackets after its name: {}",
                               excerpt(heading.written), unit == "?" ? "no unit" : "an unknown unit " + excerpt(unit),
                               join(accepted, ", ")));
}

}  // namespace

std::optional<ColumnMeaning> meaning_of(const Heading& heading) {
  if (heading.name.empty() || heading.name.starts_with("unnamed") || among(unused_names, heading.name))
    return std::nullopt;
  // The longest start that is a name; the rest is a point's number or a unit.
  for (auto end = heading.name.size(); end != std::string::npos; end = heading.name.rfind('_', end - 1)) {
    const auto names = find_names(std::string_view(heading.name).substr(0, end));
    if (!names) continue;
    const std::string rest = heading.name.substr(std::min(end + 1, heading.name.size()));
    const bool is_point = parse_integer(rest).has_value();
    const double scale = scale_of(*names, is_point || rest.empty() ? heading.unit : rest, heading);
    return ColumnMeaning{names->quantity, scale, names->turn_deg, is_point ? rest : ""};
  }
  std::vector<std::string> accepted;
  for (const QuantityAliases& entry : other_names)
    accepted.push_back(fmt::format("{} or {}", info(entry.quantity).name, words(entry.names).front()));
  throw InputError(fmt::format(
      "unknown column {}; rename it, or leave it out with --skip-column. Accepted, among other usual names: time, {}",
      excerpt(heading.written), join(accepted, ", ")));
}

}  // namespace buoyd::tables
