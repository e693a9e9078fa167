#include "demo/sea.h"

#include <algorithm>
#include <complex>

#include "base/geometry.h"
#include "base/random.h"
#include "base/strings.h"
#include "spectrum/shapes.h"

namespace buoyd::replay {
namespace {

std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  return Random(Random(a).next() ^ b).next();
}

}  // namespace

std::vector<double> WaveSystem::density(const Bands& bands) const {
  return gamma_spectrum(bands, hs_m,
                        is_wind_sea ? GammaShape{tp_s, 5, 2.4} : GammaShape{tp_s, std::max(4.0, 0.6 * tp_s), 1});
}

double Weather::hm0_m() const {
  return std::hypot(systems[0].hs_m, systems[1].hs_m, systems[2].hs_m);
}

SimulatedSea::SimulatedSea(std::uint64_t seed, std::string_view station)
    : seed_(seed), station_(mix(seed, stable_hash(station))) {}

double SimulatedSea::wander(std::uint64_t stream, Time time, Duration scale) const {
  const double position = static_cast<double>(unix_seconds(time)) / static_cast<double>(scale.count());
  const auto knot = static_cast<std::uint64_t>(position);
  const double part = position - std::floor(position);
  const double angle = pi / 2 * part * part * (3 - 2 * part);
  const auto at_knot = [&](std::uint64_t index) { return Random(mix(mix(seed_, stream), index)).normal(); };
  return at_knot(knot) * std::cos(angle) + at_knot(knot + 1) * std::sin(angle);
}

Weather SimulatedSea::at(Time time) const {
  time += Duration{station_ % 10800};
  const double exposure = 0.8 + 0.3 * Random(station_).uniform();
  const double winter = std::cos(2 * pi * (in_hours(time.time_since_epoch()) - 15 * 24) / hours_per_year);
  const double storm = std::max(0.0, wander(1, time, 55h) - 0.8 + 0.2 * winter);
  const double storm_passed = std::max(0.0, wander(1, time - 12h, 55h) - 0.8 + 0.2 * winter);

  Weather weather{};
  weather.wind_m_s =
      std::min(26.0, 5.2 * std::exp(0.33 * wander(2, time, 19h) + 0.1 * wander(3, time, 4h)) + 7 * storm);
  weather.wind_from_deg = wrap_degrees(335 + 30 * wander(4, time, 31h) - 130 * std::tanh(2 * storm));
  weather.pressure_hpa = 1017 + 4 * wander(5, time, 41h) - 14 * storm;
  weather.air_temp_c = 12 - 3 * winter + wander(6, time, 27h);

  const double swell =
      exposure *
      ((1.4 + 0.3 * winter) * std::exp(0.34 * wander(7, time, 47h) + 0.07 * wander(8, time, 11h)) + 1.6 * storm_passed);
  const double swell_period = std::clamp(9.5 + winter + 0.7 * swell + 1.3 * wander(9, time, 37h), 7.0, 18.0);
  weather.systems = {{{swell, swell_period, wrap_degrees(288 + 13 * wander(10, time, 53h)), 16, false},
                      {0.35 * std::exp(0.4 * wander(11, time, 67h)), 15.5 + 1.1 * wander(12, time, 59h),
                       212 + 8 * wander(13, time, 71h), 11, false},
                      {0.05 + 0.0125 * weather.wind_m_s * weather.wind_m_s, 2.2 + 0.42 * weather.wind_m_s,
                       weather.wind_from_deg, 30, true}}};
  return weather;
}

Spectrum SimulatedSea::measure(Time time, const Grid& grid) const {
  const std::size_t bands = grid->size();
  std::vector<double> density(bands);
  std::vector<std::complex<double>> first(bands);
  std::vector<std::complex<double>> second(bands);
  for (const WaveSystem& system : at(time).systems) {
    // The moments of a wrapped normal distribution.
    const double variance = radians(system.spread_deg) * radians(system.spread_deg);
    const auto c1 = std::polar(std::exp(-variance / 2), radians(system.from_deg));
    const auto c2 = std::polar(std::exp(-2 * variance), 2 * radians(system.from_deg));
    const auto part = system.density(*grid);
    for (std::size_t band = 0; band < bands; ++band) {
      density[band] += part[band];
      first[band] += part[band] * c1;
      second[band] += part[band] * c2;
    }
  }
  Random noise(mix(station_, static_cast<std::uint64_t>(unix_seconds(time))));
  Spectrum spectrum{grid, std::vector<float>(bands), std::vector<Moments>(bands)};
  for (std::size_t band = 0; band < bands; ++band) {
    if (density[band] < 1e-4) continue;
    spectrum.density[band] = static_cast<float>(density[band] * (0.75 + 0.5 * noise.uniform()));
    const std::complex<float> c1(first[band] / density[band]);
    const std::complex<float> c2(second[band] / density[band]);
    spectrum.moments[band] = {c1.real(), c1.imag(), c2.real(), c2.imag()};
  }
  return spectrum;
}

bool SimulatedSea::is_silent(Time time) const {
  constexpr Duration cycle = Days{20};
  return (time.time_since_epoch() + Duration{station_ % static_cast<std::uint64_t>(cycle.count())}) % cycle < 9h;
}

}  // namespace buoyd::replay
