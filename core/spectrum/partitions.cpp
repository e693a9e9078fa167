#include "spectrum/partitions.h"

#include <algorithm>

#include "spectrum/direction.h"
#include "spectrum/dispersion.h"
#include "spectrum/shapes.h"

namespace buoyd {
namespace {

GammaShape shape_of(const Partition& partition, const ShapeCoefficients& coefficients) {
  if (partition.growing != 0) return {partition.tp_s, 5, coefficients.gamma};
  const double n = 5 * partition.wind_fraction + coefficients.kb * partition.tp_s * (1 - partition.wind_fraction);
  return {partition.tp_s, std::max(4.0, n), 1};
}

}  // namespace

Grid partition_grid() {
  static const Grid grid = geometric_grid(0.035, 1.07, 50);
  return grid;
}

std::vector<double> density_from_partitions(const Bands& bands, std::span<const Partition> partitions,
                                            std::optional<double> total_hs_m, const ShapeCoefficients& coefficients) {
  std::vector<double> density(bands.size());
  double m0 = 0;
  for (const Partition& partition : partitions) {
    const auto part = gamma_spectrum(bands, partition.hs_m, shape_of(partition, coefficients));
    for (std::size_t band = 0; band < density.size(); ++band) {
      density[band] += part[band];
      m0 += part[band] * bands.width_hz[band];
    }
  }
  if (!total_hs_m || m0 <= 0) return density;
  for (double& value : density) value *= *total_hs_m * *total_hs_m / 16 / m0;
  return density;
}

std::optional<double> power_direction_deg(std::span<const Partition> partitions, double depth_m) {
  std::vector<double> directions;
  std::vector<double> powers;
  for (const Partition& partition : partitions) {
    directions.push_back(partition.from_deg);
    powers.push_back(bulk_power_kw_m(partition.hs_m, 0.9 * partition.tp_s, depth_m));
  }
  const auto direction = power_direction_of_rays(directions, powers);
  return direction ? std::optional{direction->theta_j_deg} : std::nullopt;
}

}  // namespace buoyd
