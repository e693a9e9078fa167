#include "assessment/scatter.h"

#include <algorithm>

namespace buoyd {

std::vector<BulkSeaState> seas_of(const Series& hm0_m, const Series& te_s, const Series& j_kw_m) {
  std::vector<BulkSeaState> seas;
  seas.reserve(j_kw_m.size());
  for (const Point& power : j_kw_m) {
    const Point* height = nearest_to(hm0_m, power.time, 0s);
    const Point* period = nearest_to(te_s, power.time, 0s);
    if (height != nullptr && period != nullptr)
      seas.push_back({power.time, in_hours(power.spacing), height->value, period->value, power.value});
  }
  return seas;
}

Scatter scatter_of(std::span<const BulkSeaState> seas) {
  WeightedMean power;
  for (const BulkSeaState& sea : seas) power.add(sea.j_kw_m, sea.hours);
  Scatter scatter;
  for (const BulkSeaState& sea : seas) {
    Occurrence& cell = scatter.cells[SeaCell::at(sea.hm0_m, sea.te_s)];
    ++cell.records;
    cell.hours_per_year += hours_per_year * sea.hours / power.weight;
    cell.energy_share += sea.j_kw_m * sea.hours / power.sum;
  }
  const auto leading_in = [&](double Occurrence::*figure) {
    return std::ranges::max_element(scatter.cells, {}, [&](const auto& cell) { return cell.second.*figure; })->first;
  };
  scatter.commonest = leading_in(&Occurrence::hours_per_year);
  scatter.most_energetic = leading_in(&Occurrence::energy_share);
  return scatter;
}

}  // namespace buoyd
