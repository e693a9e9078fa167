#pragma once

#include <span>
#include <vector>

#include "validation/pairs.h"

namespace buoyd {

/// A square of the plane of buoy against model, by its centre.
struct DensityCell {
  double buoy = 0;
  double model = 0;
  std::size_t pairs = 0;
};

/// Any number of pairs in a form small enough to draw. Each pair is in one cell or among the points: none is dropped.
struct PairDensity {
  double cell_width = 0;
  std::vector<DensityCell> cells{};
  std::vector<Pair> points{};
};

/// The points are the tail, and any pair that shares its cell with at most one other. The tail is the highest 2% by
/// either side, or the highest 400 if that is more, less those that share a row or column of cells with lower ones.
[[nodiscard]] PairDensity density_of(std::span<const Pair> pairs);

/// The shares, from 0 to 1, at which to draw the quantiles of so many values: one for each of the 40 highest, then
/// further and further apart, down to about one for each percent.
[[nodiscard]] std::vector<double> quantile_plot_shares(std::size_t count);

}  // namespace buoyd
