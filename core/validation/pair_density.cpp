#include "validation/pair_density.h"

#include <algorithm>
#include <array>

namespace buoyd {
namespace {

constexpr std::size_t cells_across = 60;
constexpr std::size_t least_tail_pairs = 400;
constexpr std::size_t least_pairs_in_cell = 3;

}  // namespace

PairDensity density_of(std::span<const Pair> pairs) {
  if (pairs.size() <= least_tail_pairs) return {0, {}, {pairs.begin(), pairs.end()}};
  double lowest = pairs.front().buoy;
  double highest = lowest;
  for (const Pair& pair : pairs) {
    lowest = std::min({lowest, pair.buoy, pair.model});
    highest = std::max({highest, pair.buoy, pair.model});
  }
  PairDensity density{(highest > lowest ? highest - lowest : 1) / cells_across};
  const auto index_of = [&](double value) {
    return std::min(static_cast<std::size_t>((value - lowest) / density.cell_width), cells_across - 1);
  };

  // A ring is the cells whose higher index is the same.
  std::vector<std::array<std::size_t, cells_across>> in_cell(cells_across);
  std::array<std::size_t, cells_across> in_ring{};
  for (const Pair& pair : pairs) {
    ++in_cell[index_of(pair.buoy)][index_of(pair.model)];
    ++in_ring[index_of(std::max(pair.buoy, pair.model))];
  }
  std::size_t first_tail_ring = cells_across;
  for (std::size_t room = std::max(least_tail_pairs, pairs.size() / 50); in_ring[first_tail_ring - 1] <= room;)
    room -= in_ring[--first_tail_ring];

  const auto is_dense = [&](std::size_t column, std::size_t row) {
    return std::max(column, row) < first_tail_ring && in_cell[column][row] >= least_pairs_in_cell;
  };
  const auto centre_of = [&](std::size_t index) {
    return lowest + (static_cast<double>(index) + 0.5) * density.cell_width;
  };
  for (std::size_t column = 0; column < cells_across; ++column) {
    for (std::size_t row = 0; row < cells_across; ++row) {
      if (is_dense(column, row)) density.cells.push_back({centre_of(column), centre_of(row), in_cell[column][row]});
    }
  }
  for (const Pair& pair : pairs) {
    if (!is_dense(index_of(pair.buoy), index_of(pair.model))) density.points.push_back(pair);
  }
  return density;
}

std::vector<double> quantile_plot_shares(std::size_t count) {
  if (count == 0) return {};
  std::vector<double> shares;
  const std::size_t last = count - 1;
  const std::size_t widest_step = std::max<std::size_t>(1, count / 100);
  for (std::size_t above = 0; above < last; above += std::clamp<std::size_t>(above / 20, 1, widest_step))
    shares.push_back(static_cast<double>(last - above) / static_cast<double>(last));
  shares.push_back(0);
  std::ranges::reverse(shares);
  return shares;
}

}  // namespace buoyd
