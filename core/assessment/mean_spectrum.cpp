#include "assessment/mean_spectrum.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/geometry.h"
#include "base/minimise.h"
#include "base/random.h"

namespace buoyd {
namespace {

void hand_over(double variance, double centre_hz, double width_hz, const Bands& onto, std::vector<double>& density) {
  std::vector<double> overlaps(onto.size());
  for (std::size_t band = 0; band < onto.size(); ++band) {
    const double top = std::min(centre_hz + width_hz / 2, onto.centre_hz[band] + onto.width_hz[band] / 2);
    const double bottom = std::max(centre_hz - width_hz / 2, onto.centre_hz[band] - onto.width_hz[band] / 2);
    overlaps[band] = top - bottom;
  }
  const auto nearest = std::ranges::max_element(overlaps);
  if (*nearest <= 0) *nearest = 1;
  for (double& overlap : overlaps) overlap = std::max(0.0, overlap);
  const double total = std::accumulate(overlaps.begin(), overlaps.end(), 0.0);
  for (std::size_t band = 0; band < onto.size(); ++band)
    density[band] += variance * overlaps[band] / total / onto.width_hz[band];
}

}  // namespace

void MeanSpectrum::add(const Spectrum& spectrum, double hours) {
  auto sum = std::ranges::find_if(
      sums_, [&](const Sum& each) { return each.grid == spectrum.grid || *each.grid == *spectrum.grid; });
  if (sum == sums_.end()) sum = sums_.insert(sum, {spectrum.grid, std::vector<double>(spectrum.density.size())});
  for (std::size_t band = 0; band < sum->density.size(); ++band) sum->density[band] += hours * spectrum.density[band];
  hours_ += hours;
}

Spectrum MeanSpectrum::mean() const {
  const Grid grid = std::ranges::max_element(sums_, {}, [](const Sum& sum) { return sum.grid->size(); })->grid;
  std::vector<double> density(grid->size());
  for (const Sum& sum : sums_) {
    for (std::size_t band = 0; band < sum.density.size(); ++band) {
      const double width_hz = sum.grid->width_hz[band];
      if (sum.grid == grid) {
        density[band] += sum.density[band] / hours_;
      } else {
        hand_over(sum.density[band] * width_hz / hours_, sum.grid->centre_hz[band], width_hz, *grid, density);
      }
    }
  }
  return {grid, {density.begin(), density.end()}, {}};
}

std::optional<GammaFit> fit_gamma(const Spectrum& spectrum) {
  const Bands& bands = *spectrum.grid;
  double m0 = 0;
  double squares = 0;
  for (std::size_t band = 0; band < bands.size(); ++band) {
    m0 += spectrum.density[band] * bands.width_hz[band];
    squares += std::pow(spectrum.density[band], 2) * bands.width_hz[band];
  }
  if (!(m0 > 0)) return std::nullopt;
  const auto model = [&](std::span<const double> at) {
    return gamma_spectrum(bands, 4 * std::sqrt(m0), {at[0], at[1], at[2]});
  };
  const auto misfit = [&](std::span<const double> at) {
    const auto density = model(at);
    double sum = 0;
    for (std::size_t band = 0; band < bands.size(); ++band)
      sum += std::pow(density[band] - spectrum.density[band], 2) * bands.width_hz[band];
    return sum / squares;
  };
  const auto peak = static_cast<std::size_t>(std::ranges::max_element(spectrum.density) - spectrum.density.begin());
  const auto best =
      minimise(misfit, {{1 / bands.centre_hz[peak], 0.5, 50, 0.5}, {4, 1.5, 30, 1}, {1.5, 1, 10, 0.4}}, 1e-3);
  if (!best) return std::nullopt;
  return GammaFit{{best->at[0], best->at[1], best->at[2]}, model(best->at), std::sqrt(best->value)};
}

std::vector<double> elevation_series_m(const Spectrum& spectrum, double step_s, std::size_t count, std::uint64_t seed) {
  const Bands& bands = *spectrum.grid;
  Random random(seed);
  std::vector<double> elevation(count);
  for (std::size_t band = 0; band < bands.size(); ++band) {
    const double width_hz = bands.width_hz[band];
    const int parts = std::max(1, static_cast<int>(std::lround(width_hz * step_s * static_cast<double>(count))));
    const double amplitude = std::sqrt(2 * spectrum.density[band] * width_hz / parts);
    for (int part = 0; part < parts; ++part) {
      const double frequency_hz = bands.centre_hz[band] + width_hz * ((part + 0.5) / parts - 0.5);
      const double phase = 2 * pi * random.uniform();
      for (std::size_t i = 0; i < count; ++i)
        elevation[i] += amplitude * std::cos(2 * pi * frequency_hz * step_s * static_cast<double>(i) + phase);
    }
  }
  return elevation;
}

}  // namespace buoyd
