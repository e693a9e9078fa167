#include "formats/cf/band_directions.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include "formats/common/number_block.h"

namespace buoyd::cf {
namespace {

/// Below this length of the mean vector, seas cross and their mean direction is too unsteady to compare.
constexpr double least_steady_moment = 0.3;
constexpr double most_direction_gap_deg = 30;

/// North is real and east imaginary. NaN without directions.
std::complex<double> mean_first_moment(const Spectrum& spectrum) {
  std::complex<double> sum;
  double variance = 0;
  for (std::size_t band = 0; band < spectrum.moments.size(); ++band) {
    const Moments& moments = spectrum.moments[band];
    if (!moments.known()) continue;
    const double weight = spectrum.density[band] * spectrum.grid->width_hz[band];
    sum += weight * std::complex<double>(moments.a1, moments.b1);
    variance += weight;
  }
  return variance > 0 ? sum / variance : std::nan("");
}

}  // namespace

std::vector<Moments> read_band_moments(const PointSeries& series, Rows rows, std::size_t bands) {
  const auto read = [&](std::string_view names) {
    const Variable* variable = find_array(series.dataset(), "", names);
    Block block = variable != nullptr && series.can_read(*variable) ? series.read(*variable, rows) : Block{};
    return block.per_row == bands ? std::move(block.values) : std::vector<double>{};
  };
  const auto mean = read("th1m theta1");
  const auto spread = read("sth1m stheta1");
  const auto principal = read("th2m");
  const auto second_spread = read("sth2m");
  std::vector<Moments> moments;
  for (std::size_t at = 0; at < std::min(mean.size(), spread.size()); ++at) {
    Moments& band = moments.emplace_back(models::moments_from_spread(mean[at], spread[at]));
    if (principal.empty() || second_spread.empty() || std::isnan(principal[at] + second_spread[at])) continue;
    const double r2 = std::max(0.0, 1 - 2 * std::pow(radians(second_spread[at]), 2));
    band.a2 = static_cast<float>(r2 * std::cos(2 * radians(principal[at])));
    band.b2 = static_cast<float>(r2 * std::sin(2 * radians(principal[at])));
  }
  return moments;
}

bool contradicts_mean_direction(const PointSeries& series, Rows rows, std::span<const std::optional<Record>> records) {
  const Variable* variable = find_array(series.dataset(), "", "dir vmdr");
  if (variable == nullptr || !series.is_series(*variable)) return false;
  const Block stated = series.read(*variable, rows);
  std::size_t compared = 0;
  std::size_t contradicted = 0;
  for (std::size_t row = 0; row < rows.count; ++row) {
    if (!records[row] || std::isnan(stated.row(row).front())) continue;
    const auto mean = mean_first_moment(records[row]->spectrum);
    if (!(std::abs(mean) > least_steady_moment)) continue;
    const double gap = angle_difference(bearing_degrees(mean.real(), mean.imag()), stated.row(row).front());
    ++compared;
    if (std::abs(gap) > most_direction_gap_deg) ++contradicted;
  }
  return contradicted * 20 > compared;
}

}  // namespace buoyd::cf
