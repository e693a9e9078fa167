#include "support/buoy_samples.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include <fmt/format.h>

#include "base/geometry.h"
#include "spectrum/parameters.h"
#include "spectrum/shapes.h"

namespace buoyd::test {
namespace {

Values parameters_of_sample(const Record& record) {
  return ParameterCalculator()(record.spectrum, 1000);
}

}  // namespace

Record directional_sea(Time time, const std::vector<WaveTrain>& trains, const Grid& grid) {
  std::vector<double> density(grid->size());
  std::vector<std::complex<double>> c1(grid->size());
  std::vector<std::complex<double>> c2(grid->size());
  for (const WaveTrain& train : trains) {
    const auto part = gamma_spectrum(*grid, train.hm0_m, {train.tp_s, 5, 1});
    const double variance = std::pow(radians(train.spread_deg), 2);
    for (std::size_t band = 0; band < part.size(); ++band) {
      const double weight = part[band] + 1e-9;
      density[band] += weight;
      c1[band] += weight * std::polar(std::exp(-variance / 2), radians(train.from_deg));
      c2[band] += weight * std::polar(std::exp(-2 * variance), 2 * radians(train.from_deg));
    }
  }
  Record record;
  record.time = time;
  record.spectrum = {grid, {density.begin(), density.end()}, {}};
  for (std::size_t band = 0; band < density.size(); ++band) {
    const std::complex<float> first(c1[band] / density[band]);
    const std::complex<float> second(c2[band] / density[band]);
    record.spectrum.moments.push_back({first.real(), first.imag(), second.real(), second.imag()});
  }
  return record;
}

Json spotter_frequency_entry(const Record& record) {
  const Spectrum& spectrum = record.spectrum;
  Json entry{{"frequency", spectrum.grid->centre_hz}, {"df", spectrum.grid->width_hz}};
  for (std::size_t band = 0; band < spectrum.density.size(); ++band) {
    entry["varianceDensity"].push_back(number(spectrum.density[band]));
    const Moments& moments = spectrum.moments.at(band);
    // Where the waves go, anticlockwise from east.
    const auto turned = [](double from_rad) { return radians(90) - (from_rad + pi); };
    const double first = turned(std::atan2(moments.b1, moments.a1));
    const double second = 2 * turned(std::atan2(moments.b2, moments.a2) / 2);
    entry["a1"].push_back(number(std::hypot(moments.a1, moments.b1) * std::cos(first)));
    entry["b1"].push_back(number(std::hypot(moments.a1, moments.b1) * std::sin(first)));
    entry["a2"].push_back(number(std::hypot(moments.a2, moments.b2) * std::cos(second)));
    entry["b2"].push_back(number(std::hypot(moments.a2, moments.b2) * std::sin(second)));
  }
  entry["timestamp"] = replace_all(format_time(record.time), "Z", ".000Z");
  return entry;
}

Json spotter_waves_entry(Time time, double hm0_m) {
  return {{"significantWaveHeight", hm0_m}, {"peakPeriod", 10.24}, {"meanPeriod", 8.5},   {"peakDirection", 281.5},
          {"timestamp", format_time(time)}, {"latitude", 44.5},    {"longitude", -124.25}};
}

std::string spotter_csv_of(const std::vector<Record>& records, bool lists) {
  const std::vector<std::string> names{"f", "df", "a1", "b1", "a2", "b2", "varianceDensity"};
  std::string text = "Power (W),Epoch Time,Significant Wave Height (m),Peak Period (s),Peak Directional Spread (deg)";
  for (const std::string& name : names) {
    for (std::size_t band = 0; band < (lists ? 1 : records.front().spectrum.density.size()); ++band)
      text += lists ? "," + name : fmt::format(",{}_{} ", name, band);
  }
  text += ",Processing Source,Surface Temperature (\u00b0C)\n";
  for (const Record& record : records) {
    text += fmt::format("-0.2,{},{:.2f},10.24,30", unix_seconds(record.time),
                        *parameters_of_sample(record)[Quantity::hm0_m]);
    const Json entry = spotter_frequency_entry(record);
    for (const std::string& name : names) {
      const auto values = entry.at(name == "f" ? "frequency" : name).get<std::vector<double>>();
      text += fmt::format(",{:.5f}", fmt::join(values, lists ? ";" : ","));
    }
    text += ",hdr,11.25\n";
  }
  return text;
}

std::string datawell_spt_of(const Record& record) {
  const Spectrum& spectrum = record.spectrum;
  const double peak = std::ranges::max(spectrum.density);
  std::string text =
      fmt::format("3\r\n{:.1f}\r\n7.1\r\n{:.4E}\r\n25.00\r\n12.35\r\n6\r\n0.1\r\n-0.2\r\n0.3\r\n120.5\r\n66.1\r\n",
                  100 * *parameters_of_sample(record)[Quantity::hm0_m], peak);
  for (std::size_t band = 0; band < spectrum.density.size(); ++band) {
    const auto [a1, b1, a2, b2] = spectrum.moments.at(band);
    const double mean = std::atan2(b1, a1);
    const double m1 = std::hypot(a1, b1);
    const double m2 = a2 * std::cos(2 * mean) + b2 * std::sin(2 * mean);
    const double n2 = b2 * std::cos(2 * mean) - a2 * std::sin(2 * mean);
    text += fmt::format("{:.3f},{:.4E},{:.1f},{:.1f},{:.2f},{:.2f}\r\n", spectrum.grid->centre_hz[band],
                        spectrum.density[band] / peak, bearing_degrees(a1, b1), std::sqrt(2 - 2 * m1) / radians(1),
                        -n2 / std::pow((1 - m2) / 2, 1.5), (6 - 8 * m1 + 2 * m2) / std::pow(2 - 2 * m1, 2));
  }
  return text;
}

const std::string datawell_his_rows =
    "2024-01-01T00:29:59.999Z,11.11,275.5,21.0,6.250,215.0,9.50,7.25,3.50,8.10,10.90,12.45,0.590,0.830,2.05,3.525E-2,"
    "25.00,10.45,5\r\n"
    "2024-01-01T01:00:00.000Z,12.50,281.3,24.5,6.500,230.0,9.75,7.50,3.60,8.35,11.20,12.68,0.575,0.832,2.10,3.487E-2,"
    "25.00,46.15,5\r\n";

const std::string triaxys_nondirspec = R"(TRIAXYS BUOY DATA REPORT - TAS00001 - 4430.0000N12415.0000W
VERSION = WV
TYPE    = NON-DIRECTIONAL SPECTRUM
DATE    = 2024 Feb 03 04:00(UTC)
NUMBER OF FREQUENCIES              =     3
INITIAL FREQUENCY (Hz)             =   0.000
FREQUENCY SPACING (Hz)             =   0.100
COLUMN 1 = FREQUENCY (Hz)
COLUMN 2 = SPECTRAL DENSITY (M^2/Hz)
0.000  0.0000000E+00
0.100  1.0000000E+00
0.200  5.0000000E-01
)";

const std::string triaxys_dirspec = R"(TRIAXYS BUOY REPORT
TYPE	= DIRECTIONAL SPECTRUM
DATE    = 2024-02-03 04:00(UTC)
NUMBER OF FREQUENCIES              =     3
NUMBER OF RESOLVABLE FREQUENCIES   =     2
INITIAL FREQUENCY (Hz)             =   0.000
FREQUENCY SPACING (Hz)             =   0.100
NUMBER OF DIRECTIONS               =     5
DIRECTION SPACING (DEG)            =    90.0
COLUMNS = 0.00 TO 360.00 DEG
ROWS	= 0.00 TO   0.30 Hz
 0.00000E+00 0.00000E+00 0.00000E+00 0.00000E+00 0.00000E+00
 1.11111E-03 0.00000E+00 1.11111E-03 8.88889E-03 1.11111E-03
 0.00000E+00 0.00000E+00 0.00000E+00 5.55556E-03 0.00000E+00
)";

}  // namespace buoyd::test
