#include "demo/simulated_model.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "base/geometry.h"

namespace buoyd::replay {
namespace {

constexpr int bulletin_hours = 384;

/// Fortran's E11.3, by hand because a forecast has so many.
void append_fortran(std::string& text, double value) {
  int exponent = 0;
  if (value < 1e-9) value = 0;
  for (; value >= 0.9995; value /= 10) ++exponent;
  for (; value > 0 && value < 0.09995; value *= 10) --exponent;
  const auto digits = static_cast<int>(std::lround(value * 1000));
  const auto digit = [](int number) { return static_cast<char>('0' + number % 10); };
  text += {' ',
           ' ',
           '0',
           '.',
           digit(digits / 100),
           digit(digits / 10),
           digit(digits),
           'E',
           exponent < 0 ? '-' : '+',
           digit(std::abs(exponent) / 10),
           digit(std::abs(exponent))};
}

void append_block(std::string& text, const std::vector<double>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    append_fortran(text, values[i]);
    if (i % 7 == 6 || i + 1 == values.size()) text += '\n';
  }
}

/// m2/Hz/rad, frequency varying fastest.
std::vector<double> directional_density(const Weather& weather, const Bands& bands,
                                        const std::vector<double>& towards_rad) {
  std::vector<double> values(bands.size() * towards_rad.size());
  for (const WaveSystem& system : weather.systems) {
    std::vector<double> shares;
    for (const double angle : towards_rad) {
      shares.push_back(
          std::exp(-0.5 * std::pow(angle_difference(angle * 180 / pi + 180, system.from_deg) / system.spread_deg, 2)));
    }
    const double total =
        std::accumulate(shares.begin(), shares.end(), 0.0) * 2 * pi / static_cast<double>(shares.size());
    const auto density = system.density(bands);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] += density[i % bands.size()] * shares[i / bands.size()] / total;
  }
  return values;
}

}  // namespace

Weather SimulatedModel::forecast(Time cycle, Time time) const {
  const auto own_stream = static_cast<std::uint64_t>(unix_seconds(cycle));
  const double growth = errors_.growing * (1 - std::exp(-in_hours(time - cycle) / 110));
  const double error = errors_.lasting * sea_.wander(30, time, 34h) + growth * sea_.wander(own_stream, time, 23h);
  Weather weather = sea_.at(time);
  for (WaveSystem& system : weather.systems) {
    // Less half the variance, so that the mean ratio is the bias alone.
    system.hs_m *= (1 + errors_.bias) * std::exp(error - (errors_.lasting * errors_.lasting + growth * growth) / 2);
    system.tp_s *= std::exp(0.2 * error);
    system.from_deg = wrap_degrees(system.from_deg + 40 * error);
  }
  weather.wind_m_s *= std::exp((0.05 + growth) * sea_.wander(own_stream + 1, time, 17h));
  return weather;
}

std::string SimulatedModel::bulletin(Time cycle) const {
  const std::string rule = fmt::format(" +{:-<7}+{:-<11}+{:-<107}+\n", "", "", "");
  std::string text =
      fmt::format("  Location : {:10} (44.60N 124.40W)\n  Model    : simulated by buoyd\n  Cycle    : {} {:2} UTC\n{}",
                  point_, format_compact_date(cycle), to_calendar(cycle).hour, rule);
  for (Time time = cycle; time <= cycle + bulletin_hours * 1h; time += 1h) {
    Weather weather = forecast(cycle, time);
    std::ranges::sort(weather.systems, std::greater(), &WaveSystem::hs_m);
    text += fmt::format(" | {:2} {:2} |{:5.2f}  3   |", to_calendar(time).day, to_calendar(time).hour, weather.hm0_m());
    for (const WaveSystem& system : weather.systems) {
      text += fmt::format(" {}{:5.2f} {:4.1f} {:3.0f} |", system.is_wind_sea ? '*' : ' ', system.hs_m, system.tp_s,
                          wrap_degrees(system.from_deg + 180));
    }
    text += fmt::format("{0:17}|{0:17}|{0:17}|\n", "");
  }
  return text + rule;
}

std::string SimulatedModel::spectra(Time cycle, int hours, const Grid& grid, std::size_t directions) const {
  std::vector<double> towards_rad;
  for (std::size_t i = 0; i < directions; ++i) {
    towards_rad.push_back(radians(wrap_degrees(85 - 360 * static_cast<double>(i) / static_cast<double>(directions))));
  }
  std::string text =
      fmt::format("'WAVEWATCH III SPECTRA' {:6} {:5}     1 'simulated by buoyd'\n", grid->size(), directions);
  append_block(text, grid->centre_hz);
  append_block(text, towards_rad);
  for (Time time = cycle; time <= cycle + hours * 1h; time += 1h) {
    const Weather weather = forecast(cycle, time);
    text +=
        fmt::format("{} {:02}0000\n'{:10}'  44.60-124.40     120.0 {:6.2f} {:5.1f}   0.00   0.0\n",
                    format_compact_date(time), to_calendar(time).hour, point_, weather.wind_m_s, weather.wind_from_deg);
    append_block(text, directional_density(weather, *grid, towards_rad));
  }
  return text;
}

}  // namespace buoyd::replay
