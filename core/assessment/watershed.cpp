#include "assessment/watershed.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/geometry.h"
#include "spectrum/direction.h"
#include "spectrum/dispersion.h"

namespace buoyd {
namespace {

constexpr std::size_t direction_steps = 24;
constexpr double highest_pass = 0.7;
constexpr double least_variance_share = 0.02;
constexpr double least_share_with_directions = 0.9;
constexpr double wind_sea_period_ratio = 0.858;

/// A row for each band and a column for each direction. The columns wrap round.
struct DensityGrid {
  std::size_t rows;
  std::size_t columns;
  std::vector<double> values;

  [[nodiscard]] std::size_t left(std::size_t column) const { return (column == 0 ? columns : column) - 1; }
  [[nodiscard]] std::size_t right(std::size_t column) const { return column + 1 == columns ? 0 : column + 1; }

  /// Each pair of touching cells, once.
  template <class Visit>
  void visit_neighbours(Visit visit) const {
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t start = row * columns;
      for (std::size_t column = 0; column < columns; ++column) {
        if (columns > 1) visit(start + column, start + right(column));
        if (row + 1 == rows) continue;
        visit(start + column, start + columns + column);
        if (columns == 1) continue;
        visit(start + column, start + columns + left(column));
        visit(start + column, start + columns + right(column));
      }
    }
  }
};

bool has_directions(const Spectrum& spectrum, std::span<const double> power) {
  double known = 0;
  for (std::size_t band = 0; band < spectrum.moments.size(); ++band)
    known += spectrum.moments[band].known() ? power[band] : 0;
  return known > 0 && known >= least_share_with_directions * std::accumulate(power.begin(), power.end(), 0.0);
}

/// Each band's density, shared among the directions.
DensityGrid spread_out(const Spectrum& spectrum, std::size_t columns) {
  DensityGrid surface{spectrum.density.size(), columns, {}};
  surface.values.reserve(surface.rows * columns);
  const std::vector<double> even(columns, 1.0 / static_cast<double>(columns));
  for (std::size_t band = 0; band < surface.rows; ++band) {
    const double density = spectrum.density[band];
    const auto append = [&](const std::vector<double>& shares) {
      for (const double share : shares) surface.values.push_back(share * density);
    };
    if (columns > 1 && density > 0 && spectrum.moments[band].known()) {
      append(directional_distribution(spectrum.moments[band], columns));
    } else {
      append(even);
    }
  }
  return surface;
}

/// Twice across directions, since maximum entropy tends to split one peak in two, and once along frequency.
DensityGrid smoothed(DensityGrid surface) {
  std::vector<double> next(surface.values.size());
  for (int saddle = surface.columns > 1 ? 0 : 2; saddle < 3; ++saddle) {
    const auto& values = surface.values;
    for (std::size_t row = 0; row < surface.rows; ++row) {
      const std::size_t start = row * surface.columns;
      const std::size_t below = row == 0 ? start : start - surface.columns;
      const std::size_t above = row + 1 == surface.rows ? start : start + surface.columns;
      for (std::size_t column = 0; column < surface.columns; ++column) {
        const double sides = saddle < 2 ? values[start + surface.left(column)] + values[start + surface.right(column)]
                                        : values[below + column] + values[above + column];
        next[start + column] = (sides + 2 * values[start + column]) / 4;
      }
    }
    surface.values.swap(next);
  }
  return surface;
}

std::size_t summit_of(std::vector<std::size_t>& uphill, std::size_t cell) {
  while (uphill[cell] != cell) cell = uphill[cell] = uphill[uphill[cell]];
  return cell;
}

/// For each cell, the summit that steepest ascent leads to.
std::vector<std::size_t> summits_of(const DensityGrid& surface) {
  const auto& height = surface.values;
  std::vector<std::size_t> uphill(height.size());
  std::iota(uphill.begin(), uphill.end(), 0);
  surface.visit_neighbours([&](std::size_t a, std::size_t b) {
    if (height[b] > height[uphill[a]]) uphill[a] = b;
    if (height[a] > height[uphill[b]]) uphill[b] = a;
  });
  for (std::size_t cell = 0; cell < uphill.size(); ++cell) uphill[cell] = summit_of(uphill, cell);
  return uphill;
}

void merge_minor_peaks(const DensityGrid& surface, const Bands& bands, std::vector<std::size_t>& summit) {
  struct Saddle {
    double height;
    std::size_t a, b;
  };
  const auto& height = surface.values;
  std::vector<Saddle> saddles;
  surface.visit_neighbours([&](std::size_t a, std::size_t b) {
    if (summit[a] == summit[b] || height[a] <= 0 || height[b] <= 0) return;
    const Saddle saddle{std::min(height[a], height[b]), std::min(summit[a], summit[b]), std::max(summit[a], summit[b])};
    const auto known = std::find_if(saddles.rbegin(), saddles.rend(),
                                    [&](const Saddle& each) { return each.a == saddle.a && each.b == saddle.b; });
    if (known == saddles.rend()) return saddles.push_back(saddle);
    known->height = std::max(known->height, saddle.height);
  });
  std::ranges::sort(saddles, std::greater{}, &Saddle::height);
  std::vector<double> variance(height.size());
  for (std::size_t row = 0, cell = 0; row < surface.rows; ++row) {
    for (std::size_t column = 0; column < surface.columns; ++column, ++cell)
      variance[summit[cell]] += height[cell] * bands.width_hz[row];
  }
  const double least_variance = least_variance_share * std::accumulate(variance.begin(), variance.end(), 0.0);
  for (const Saddle& saddle : saddles) {
    std::size_t low = summit_of(summit, saddle.a);
    std::size_t high = summit_of(summit, saddle.b);
    if (height[low] > height[high]) std::swap(low, high);
    const bool distinct =
        saddle.height <= highest_pass * height[low] && std::min(variance[low], variance[high]) >= least_variance;
    if (low == high || distinct) continue;
    summit[low] = high;
    variance[high] += variance[low];
  }
}

struct Basin {
  std::size_t summit = 0;
  double power = 0;
  double north = 0;
  double east = 0;
  std::vector<double> density;
};

}  // namespace

std::vector<WaveSystem> wave_systems(const Spectrum& spectrum, std::span<const double> band_power_kw_m) {
  static const auto compass = [] {
    std::array<std::pair<double, double>, direction_steps> points;
    for (std::size_t i = 0; i < direction_steps; ++i) {
      const double angle = 2 * pi * static_cast<double>(i) / direction_steps;
      points[i] = {std::cos(angle), std::sin(angle)};
    }
    return points;
  }();
  const bool directional = has_directions(spectrum, band_power_kw_m);
  const DensityGrid raw = spread_out(spectrum, directional ? direction_steps : 1);
  const DensityGrid smooth = smoothed(raw);
  auto summit = summits_of(smooth);
  merge_minor_peaks(smooth, *spectrum.grid, summit);

  std::vector<Basin> basins;
  for (std::size_t band = 0; band < raw.rows; ++band) {
    if (!(spectrum.density[band] > 0)) continue;
    const double power_per_density = band_power_kw_m[band] / spectrum.density[band];
    for (std::size_t column = 0; column < raw.columns; ++column) {
      const std::size_t cell = band * raw.columns + column;
      const std::size_t top = summit_of(summit, cell);
      auto basin = std::ranges::find(basins, top, &Basin::summit);
      if (basin == basins.end()) basin = basins.insert(basin, {top, 0, 0, 0, std::vector<double>(raw.rows)});
      const double power = power_per_density * raw.values[cell];
      basin->power += power;
      basin->north += power * compass[column].first;
      basin->east += power * compass[column].second;
      basin->density[band] += raw.values[cell];
    }
  }
  std::vector<WaveSystem> systems;
  for (const Basin& basin : basins) {
    const auto peak = static_cast<std::size_t>(std::ranges::max_element(basin.density) - basin.density.begin());
    systems.push_back({basin.power, 1 / spectrum.grid->centre_hz[peak],
                       directional ? std::optional{bearing_degrees(basin.north, basin.east)} : std::nullopt});
  }
  return systems;
}

std::vector<WaveSystem> wave_systems(std::span<const Partition> partitions, double depth_m) {
  std::vector<WaveSystem> systems;
  for (const Partition& partition : partitions) {
    if (!(partition.hs_m > 0 && partition.tp_s > 0)) continue;
    const bool wind_sea = partition.growing != 0 || partition.wind_fraction > 0.5;
    const double te_s = partition.tp_s * (wind_sea ? wind_sea_period_ratio : 1);
    systems.push_back({bulk_power_kw_m(partition.hs_m, te_s, depth_m), partition.tp_s,
                       std::isfinite(partition.from_deg) ? std::optional<double>{partition.from_deg} : std::nullopt});
  }
  return systems;
}

}  // namespace buoyd
