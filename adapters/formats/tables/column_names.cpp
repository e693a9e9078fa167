#include "formats/tables/column_names.h"

#include <algorithm>

#include "base/strings.h"
#include "text/written_units.h"

namespace buoyd::tables {
namespace {

using enum Quantity;

/// Names are plain: `Wave_Height` and `wave height` are both `waveheight`.
struct QuantityAliases {
  Quantity quantity;
  int rank;
  std::string_view names;
  ColumnRole role = ColumnRole::quantity;
  std::string_view beside{};  ///< They count only in a table that has one of these columns.
  std::string_view usual_unit{};
  bool towards = false;
};

constexpr ColumnRole as_it_is = ColumnRole::quantity;

// clang-format off
constexpr std::array other_names{
    // Heights. AXYS's Hsig is counted from the waves, and SWAN's comes from the spectrum.
    QuantityAliases{hm0_m, 0, "hsig", ColumnRole::third_height, "datatimestamp"},
    // Datawell's own software writes centimetres.
    QuantityAliases{hm0_m, 0, "hm0", as_it_is, "tdw1 tdw2", "?"},
    QuantityAliases{hm0_m, 0, "hm0 hmo vhm0 wssh spectralwaveheight spectralsignificantwaveheight "
                              "seasurfacewavesignificantheightfromvariancespectraldensity"},
    QuantityAliases{hm0_m, 1, "hs hsig swh wvht vcar vghs wavehs waveheight significantwaveheight sigwaveheight "
                              "significantheight waveheightsignificant seasurfacewavesignificantheight "
                              "significantheightofwindandswellwaves significantheightofcombinedwindwavesandswell "
                              "alturasignifdeloleaje"},
    QuantityAliases{hm0_m, 2, "vwh vtdh"},
    QuantityAliases{hm0_m, 0, "h13 h13d hs13 vavh whth", ColumnRole::third_height},
    // Periods. A "mean period" is not Te, except that ERA5 calls its Te so.
    QuantityAliases{te_s, 0, "te tm10 vtm10 t0m1 tmm10 tm0m1"},
    QuantityAliases{te_s, 1, "energyperiod waveenergyperiod "
                             "seasurfacewavemeanperiodfromvariancespectraldensityinversefrequencymoment"},
    QuantityAliases{te_s, 2, "mwp", as_it_is, "swh"},
    QuantityAliases{tp_s, 0, "tp dpd vtpk tpeak pp1d wppe wavetp tpsmoo"},
    QuantityAliases{tp_s, 1, "peakperiod peakwaveperiod wavepeakperiod dominantperiod dominantwaveperiod periodpeak "
                             "seasurfacewaveperiodatvariancespectraldensitymaximum periododepico"},
    QuantityAliases{tp_s, 2, "rtpeak"},
    QuantityAliases{tp_s, 2, "vtp", as_it_is, "stnid"},
    QuantityAliases{tp_s, 3, "fp peakfrequency seasurfacewavefrequencyatvariancespectraldensitymaximum",
                    ColumnRole::peak_frequency},
    QuantityAliases{tz_s, 0, "tm02 t02 vtm02 mp2 meanwaveperiodtm02 periodomediotm02 "
                             "seasurfacewavemeanperiodfromvariancespectraldensitysecondfrequencymoment"},
    QuantityAliases{tz_s, 1, "tz apd wavetz"},
    QuantityAliases{tz_s, 2, "vtza wpmh zerocrossingperiod meanzerocrossingperiod zeroupcrossingperiod upcrossperiod "
                             "seasurfacewavezeroupcrossingperiod"},
    QuantityAliases{tz_s, 3, "waveperiod", as_it_is, "meanwavedirection atmosphericpressure qcflag"},
    QuantityAliases{tz_s, 0, "tm01 t01 tm1 vtm01 mp1 wpfm waveta meanwaveperiodtm01 "
                             "seasurfacewavemeanperiodfromvariancespectraldensityfirstfrequencymoment",
                    ColumnRole::mean_period},
    QuantityAliases{tz_s, 1, "tm mwp meanperiod meanwaveperiod wavemeanperiod periodmean averageperiod "
                             "averagewaveperiod seasurfacewavemeanperiod", ColumnRole::mean_period},
    // Power
    QuantityAliases{j_kw_m, 0, "omnidirectionalwavepower", as_it_is, "", "W/m"},
    QuantityAliases{j_kw_m, 0, "cge"},
    QuantityAliases{j_kw_m, 0, "j wavepower energyflux waveenergyflux", as_it_is, "", "?"},
    QuantityAliases{j_kw_m, 1, "power", as_it_is, "", "?"},
    QuantityAliases{eps0, 0, "epsilon0 spectralwidth"},
    QuantityAliases{theta_j_deg, 0, "thetaj maximumenergydirection powerdirection"},
    QuantityAliases{d_theta, 0, "directionality directionalitycoefficient"},
    // The waves' direction, at the peak before the mean
    QuantityAliases{reported_dir_deg, 0, "dp dirp thetap vped wpdi wavedp peakdirection peakwavedirection "
                                         "seasurfacewavefromdirectionatvariancespectraldensitymaximum"},
    QuantityAliases{reported_dir_deg, 1, "dm mwd vmdr thetam wavedirection meanwavedirection meandirection "
                                         "seasurfacewavefromdirection"},
    QuantityAliases{reported_dir_deg, 1, "seasurfacewavetodirection", as_it_is, "", "", true},
    QuantityAliases{reported_dir_deg, 2, "dir direction"},
    // Weather
    QuantityAliases{wind_m_s, 0, "u10 wnd windspeedat10mabovegroundlevel windspeed10m"},
    QuantityAliases{anemometer_m_s, 0, "wind wspd windspeed windspd"},
    QuantityAliases{wind_dir_deg, 0, "wdir winddir winddirection windfromdirection winddirection10m"},
    QuantityAliases{wind_dir_deg, 1, "wnddir windfromdirectionat10mabovegroundlevel"},
    QuantityAliases{wind_dir_deg, 1, "windtodirection", as_it_is, "", "", true},
    QuantityAliases{gust_m_s, 0, "gust gst gspd windgust gustspeed windgustspeed windspeedofgust"},
    QuantityAliases{pressure_hpa, 0, "atms airpressure atmosphericpressure barometricpressure airpressureatsealevel "
                                     "airpressureatmeansealevel"},
    QuantityAliases{pressure_hpa, 1, "pressure pres"},
    QuantityAliases{air_temp_c, 0, "atmp dryt airtemp airtemperature"},
    QuantityAliases{water_temp_c, 0, "wtmp sst sstp watertemp watertemperature seatemperature seasurfacetemperature "
                                     "seawatertemperature"},
    QuantityAliases{water_temp_c, 1, "temperature", as_it_is, "salinity"},
    // Tides. Currents are by custom given as going towards.
    QuantityAliases{water_level_m, 0, "waterlevel sealevel tide watersurfaceheightabovereferencedatum"},
    QuantityAliases{current_m_s, 0, "current currentspeed cspd meancurspeed seawaterspeed"},
    QuantityAliases{current_m_s, 1, "speed"},
    QuantityAliases{current_dir_deg, 0, "currentdirection currentdir cdir meancurdirto seawatervelocitytodirection "
                                        "directionofseawatervelocity", as_it_is, "", "", true},
    QuantityAliases{current_dir_deg, 0, "seawatervelocityfromdirection"},
};
// clang-format on

constexpr std::string_view cycle_names =
    "cycle cycletime cycledate forecastcycle modelcycle referencetime forecastreferencetime reftime run runtime "
    "rundate modelrun init inittime initdate initialtime initializationtime initialisationtime issued issuedat "
    "issuetime basetime analysistime";

std::optional<ColumnName> look_up(std::string_view name, const TableHeader& header) {
  if (const auto own = find_quantity(name))
    return ColumnName{.meaning = {ColumnRole::quantity, *own}, .rank = -1, .is_own = true};
  const std::string plain = plain_name(name);
  // Beside v10, u10 is only the wind's eastward part.
  if (plain == "u10" && header.find("v10")) return ColumnName{};
  for (const QuantityAliases& entry : other_names) {
    if (!list_has(entry.names, plain) || (!entry.beside.empty() && !header.find(entry.beside))) continue;
    return ColumnName{.meaning = {entry.role, entry.quantity},
                      .rank = entry.rank,
                      .usual_unit = entry.usual_unit,
                      .towards = entry.towards};
  }
  return std::nullopt;
}

/// The longest start that is a name. The rest is a point's number or a unit.
ColumnName name_with_end(const std::string& name, const TableHeader& header) {
  constexpr std::size_t longest_name = 120;
  for (auto end = std::min(name.size(), longest_name); end != std::string::npos && end > 0;
       end = name.rfind('_', end - 1)) {
    auto found = look_up(std::string_view(name).substr(0, end), header);
    if (!found) continue;
    const std::string rest = name.substr(std::min(end + 1, name.size()));
    if (parse_integer(rest)) {
      found->point = rest;
    } else if (written_unit(rest, found->meaning.unit())) {
      found->unit = rest;
    } else if (!list_has("avg mean total tot combined", rest)) {
      found->unknown_end = rest;
    }
    return *found;
  }
  return {};
}

/// Without its minus sign, `Tm-1` would be the mean period Tm1.
std::string with_minus_read(const std::string& name, std::string_view written) {
  const bool has_minus = contains(written, "-1") || contains(written, "\u22121") || contains(written, "\u20131");
  const bool is_tm1 = (name + "_").starts_with("tm_1_") && !name.starts_with("tm_1_0");
  return has_minus && is_tm1 ? "te" + name.substr(4) : name;
}

}  // namespace

ColumnName name_of_column(const Heading& heading, const TableHeader& header) {
  const ColumnName named = name_with_end(with_minus_read(heading.name, heading.written), header);
  // In "Mean period (Tz)" and "Hs (H1/3)" the brackets are the more exact. In "Tz (Tm)" they are not.
  const bool is_open = named.meaning.holds_numbers() ? named.unknown_end.empty() && !named.is_own
                                                     : list_has("period waveperiod height", plain_name(heading.name));
  for (const std::string& note : heading.notes) {
    const auto exact =
        is_open && plain_name(note) != "tm" ? look_up(with_minus_read(plain_words(note), note), header) : std::nullopt;
    if (!exact || exact->meaning.quantity > tz_s || !exact->meaning.holds_numbers()) continue;
    if (named.meaning.holds_numbers() && named.meaning.unit() != exact->meaning.unit()) continue;
    return {exact->meaning, exact->rank, named.unit, named.point};
  }
  return named;
}

bool is_quantity_name(std::string_view text) {
  return look_up(plain_words(text), {}).has_value();
}

bool names_a_cycle(const Heading& heading) {
  std::string name = plain_name(heading.name);
  if (name.ends_with("utc") || name.ends_with("gmt")) name.resize(name.size() - 3);
  return list_has(cycle_names, name);
}

}  // namespace buoyd::tables
