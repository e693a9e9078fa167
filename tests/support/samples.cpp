#include "support/samples.h"

#include "spectrum/shapes.h"

namespace buoyd::test {
namespace {

std::string stamp(Time time) {
  const CalendarTime c = to_calendar(time);
  return fmt::format("{} {:02} {:02} {:02} {:02}", c.year, c.month, c.day, c.hour, c.minute);
}

std::string newest_first(std::string text, const std::vector<Record>& records, const std::string& lead,
                         std::optional<double> constant) {
  for (auto record = records.rbegin(); record != records.rend(); ++record) {
    text += stamp(record->time) + lead;
    for (std::size_t band = 0; band < record->spectrum.density.size(); ++band) {
      text += fmt::format(" {:.3f} ({:.3f})", constant.value_or(record->spectrum.density[band]),
                          record->spectrum.grid->centre_hz[band]);
    }
    text += "\n";
  }
  return text;
}

}  // namespace

Record sea(Time time, double hm0_m, const Grid& grid) {
  const auto density =
      gamma_spectrum(*grid, hm0_m, {10 + 0.01 * static_cast<double>(unix_seconds(time) / 600 % 23), 5, 1});
  Record record;
  record.time = time;
  record.spectrum = {grid, {density.begin(), density.end()}, {}};
  return record;
}

std::vector<Record> seas(Time start, const std::vector<double>& heights, Duration step) {
  std::vector<Record> records;
  records.reserve(heights.size());
  for (const double height : heights) records.push_back(sea(start + static_cast<int>(records.size()) * step, height));
  return records;
}

std::string realtime_density(const std::vector<Record>& records) {
  return newest_first("#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >\n", records, " 9.999", {});
}

std::string realtime_directions(const std::string& kind, const std::vector<Record>& records, double value) {
  return newest_first(fmt::format("#YY  MM DD hh mm {0}_1 (freq_1) {0}_2 (freq_2) ... >\n", kind), records, "", value);
}

std::string yearly_density(const std::vector<Record>& records) {
  std::string text =
      fmt::format("#YY  MM DD hh mm  {:.4f}\n", fmt::join(records.front().spectrum.grid->centre_hz, " "));
  for (const Record& record : records)
    text += fmt::format("{} {:6.2f}\n", stamp(record.time), fmt::join(record.spectrum.density, " "));
  return text;
}

std::string met_row(Time time, double wind_m_s, const std::string& height) {
  return fmt::format("{} 270 {:4.1f} {:4.1f} {:>5} {:>5}    MM  MM 1015.2  11.0  12.0    MM   MM   MM    MM\n",
                     stamp(time), wind_m_s, wind_m_s + 2, height, height == "MM" ? "MM" : "9");
}

CdipFile::CdipFile(const std::vector<Record>& records, double depth_m, const std::string& name) : Dataset(name) {
  using enum Variable::Type;
  const Bands& grid = *records.front().spectrum.grid;
  const Dimension times{"waveTime", records.size()};
  const Dimension bands{"waveFrequency", grid.size()};
  add("waveTime", int32, {times}, {});
  add("waveFlagPrimary", byte, {times}, std::vector<double>(records.size(), 1));
  add("waveFrequency", float32, {bands}, grid.centre_hz);
  add("waveBandwidth", float32, {bands}, grid.width_hz);
  add("waveEnergyDensity", float32, {times, bands}, {});
  add("metaWaterDepth", float32, {}, {depth_m});
  for (const Record& record : records) {
    arrays["waveTime"].push_back(static_cast<double>(unix_seconds(record.time)));
    std::ranges::copy(record.spectrum.density, std::back_inserter(arrays["waveEnergyDensity"]));
  }
}

void CdipFile::add(const std::string& name, Variable::Type type, std::vector<Dimension> dimensions,
                   std::vector<double> values) {
  variables_.push_back({name, type, std::move(dimensions), {}});
  arrays[name] = std::move(values);
}

std::vector<double> CdipFile::raw(const Variable& variable, Rows rows) const {
  const auto part = std::span(arrays.at(variable.name))
                        .subspan(rows.first * variable.values_per_row(), rows.count * variable.values_per_row());
  return {part.begin(), part.end()};
}

std::string netcdf_from(const TempDir& dir, const std::string& name, const std::string& cdl, const std::string& kind) {
  const Result made = run({"ncgen", "-k", kind, "-o", dir / name, dir.write(name + ".cdl", cdl)});
  INFO(made.err);
  REQUIRE(made.status == 0);
  return dir / name;
}

const std::string cdip_cdl = R"(netcdf buoy {
dimensions: waveTime = 2; waveFrequency = 3;
variables:
  int waveTime(waveTime); waveTime:units = "seconds since 1970-01-01 00:00:00 UTC";
  byte waveFlagPrimary(waveTime); float waveFrequency(waveFrequency); float waveBandwidth(waveFrequency);
  float metaWaterDepth;
  float waveEnergyDensity(waveTime, waveFrequency); waveEnergyDensity:_FillValue = -999.99f;
data:
  waveTime = 1734627600, 1734629400; waveFlagPrimary = 1, 3; metaWaterDepth = 50;
  waveFrequency = 0.08, 0.1, 0.12; waveBandwidth = 0.02, 0.02, 0.02;
  waveEnergyDensity = 2.5, 7.5, 2.5, 10, 30, 10;
})";

}  // namespace buoyd::test
