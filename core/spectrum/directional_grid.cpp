#include "spectrum/directional_grid.h"

#include <algorithm>

#include "base/errors.h"
#include "base/geometry.h"
#include "spectrum/density_noise.h"
#include "spectrum/direction.h"
#include "spectrum/dispersion.h"

namespace buoyd {
namespace {

/// The usual gap between neighbours; exactly a full circle's share where they make one, since printed axes are rounded.
double direction_step_deg(std::vector<double> degrees) {
  const bool finite = std::ranges::all_of(degrees, [](double value) { return std::abs(value) < 1e6; });
  if (degrees.size() < 2 || !finite) throw InputError("a directional spectrum needs at least two valid directions");
  std::ranges::transform(degrees, degrees.begin(), wrap_degrees);
  std::ranges::sort(degrees);
  std::vector<double> gaps{degrees.front() + 360 - degrees.back()};
  for (std::size_t i = 1; i < degrees.size(); ++i) gaps.push_back(degrees[i] - degrees[i - 1]);
  std::ranges::sort(gaps);
  if (gaps.front() < 1e-3) throw InputError("a direction is listed twice");
  const double even_share = 360.0 / static_cast<double>(gaps.size());
  return gaps.back() < 1.5 * even_share ? even_share : gaps[(gaps.size() - 1) / 2];
}

}  // namespace

DirectionalGrid::DirectionalGrid(Grid grid, std::vector<double> from_deg)
    : grid_(std::move(grid)), from_deg_(std::move(from_deg)), width_rad_(radians(direction_step_deg(from_deg_))) {
  for (const double degrees : from_deg_) {
    const double angle = radians(degrees);
    harmonics_.push_back({std::cos(angle), std::sin(angle), std::cos(2 * angle), std::sin(2 * angle)});
  }
}

Record DirectionalGrid::reduce(Time time, std::span<const double> density, InnerAxis inner,
                               std::optional<double> depth_m) {
  const std::size_t bands = grid_->size();
  const std::size_t rays = from_deg_.size();
  Record record;
  record.time = time;
  record.depth_m = depth_m;
  record.spectrum = {grid_, std::vector<float>(bands, 1), std::vector<Moments>(bands)};
  const auto power_per_density = parameters_.band_power(record.spectrum, depth_m.value_or(deep_water));

  std::vector<double> ray_power(rays);
  for (std::size_t band = 0; band < bands; ++band) {
    double total = 0;
    std::array<double, 4> sums{};
    for (std::size_t ray = 0; ray < rays; ++ray) {
      const double value = density[inner == InnerAxis::frequency ? ray * bands + band : band * rays + ray] * width_rad_;
      total += value;
      ray_power[ray] += value * power_per_density[band];
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += value * harmonics_[ray][i];
    }
    record.spectrum.density[band] = static_cast<float>(without_rounding_noise(total));
    const auto share = [&](std::size_t i) { return static_cast<float>(sums[i] / total); };
    if (total > 0) record.spectrum.moments[band] = {share(0), share(1), share(2), share(3)};
  }
  if (const auto direction = power_direction_of_rays(from_deg_, ray_power)) {
    record.given.set(Quantity::theta_j_deg, direction->theta_j_deg);
    record.given.set(Quantity::d_theta, direction->d_theta);
  }
  return record;
}

}  // namespace buoyd
