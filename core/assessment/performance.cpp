#include "assessment/performance.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "data/power_mean.h"

namespace buoyd {
namespace {

constexpr double idle_share_of_expected = 0.02;
constexpr double tolerated_filling_share = 0.05;
using TenMinutes = std::chrono::duration<std::int64_t, std::ratio<600>>;

const BulkSeaState* sea_during(const Point& power, const std::vector<BulkSeaState>& seas) {
  // A minute's mean is stamped at its start. What a slower logger means by its stamp is not known.
  const Time middle = power.time + (power.spacing == 1min ? 30s : 0s);
  const BulkSeaState* sea = nearest_to(seas, middle);
  if (sea == nullptr || sea->j_kw_m <= 0) return nullptr;
  const Duration sea_spacing{std::llround(std::min(sea->hours, 1.0) * 3600)};
  return 2 * abs(middle - sea->time) < sea_spacing + power.spacing ? sea : nullptr;
}

std::optional<PowerPair> pair_of(const BulkSeaState& sea, std::span<const Point> measured_kw, const Point* expected) {
  WeightedMean power;
  std::map<Time, WeightedMean> stretches;
  Duration covered{};
  for (const Point& point : measured_kw) {
    power.add(point.value, in_hours(point.spacing));
    stretches[std::chrono::floor<TenMinutes>(point.time)].add(point.value, in_hours(point.spacing));
    covered += point.spacing;
  }
  if (covered < least_power_data) return std::nullopt;
  PowerPair pair{sea, power.mean(), expected != nullptr ? std::optional{expected->value} : std::nullopt, power.weight};
  for (const auto& [start, stretch] : stretches) {
    if (stretch.mean() <= idle_share_of_expected * pair.expected_kw.value_or(0)) pair.idle_hours += stretch.weight;
  }
  return pair;
}

SeaCell cell_holding(const BulkSeaState& sea) {
  return SeaCell::at(sea.hm0_m, sea.te_s);
}

double width_beside(const PerformanceMatrix& matrix, SeaCell empty) {
  WeightedMean width;
  for (int row = empty.row - 1; row <= empty.row + 1; ++row) {
    for (int column = empty.column - 1; column <= empty.column + 1; ++column) {
      if (const auto cell = matrix.find({row, column}); cell != matrix.end()) width.add(cell->second.width_m.mean());
    }
  }
  return width.weight > 0 ? width.mean() : 0;
}

}  // namespace

std::vector<PowerPair> pair_power(const Series& measured_kw, const std::vector<BulkSeaState>& seas,
                                  const Series& expected_kw) {
  std::vector<PowerPair> pairs;
  for (auto first = measured_kw.begin(); first != measured_kw.end();) {
    const BulkSeaState* sea = sea_during(*first, seas);
    const auto end =
        std::find_if(first + 1, measured_kw.end(), [&](const Point& point) { return sea_during(point, seas) != sea; });
    if (sea != nullptr) {
      if (const auto pair = pair_of(*sea, {first, end}, nearest_to(expected_kw, sea->time, 0s))) pairs.push_back(*pair);
    }
    first = end;
  }
  std::set<SeaCell> productive;
  for (const PowerPair& pair : pairs) {
    if (pair.measured_kw > 0) productive.insert(cell_holding(pair.sea));
  }
  for (PowerPair& pair : pairs)
    pair.in_range = pair.expected_kw ? *pair.expected_kw > 0 : productive.contains(cell_holding(pair.sea));
  return pairs;
}

std::optional<double> Availability::share() const {
  return in_range_hours > 0 ? std::optional{std::max(0.0, 1 - down_hours / in_range_hours)} : std::nullopt;
}

Availability availability_of(std::span<const PowerPair> pairs) {
  Availability availability;
  for (const PowerPair& pair : pairs) {
    if (!pair.in_range) continue;
    availability.in_range_hours += pair.hours;
    availability.down_hours += pair.idle_hours;
  }
  return availability;
}

void ValueSpread::include(double value) {
  add(value);
  least = std::min(least, value);
  greatest = std::max(greatest, value);
}

PerformanceMatrix performance_matrix(std::span<const PowerPair> pairs) {
  PerformanceMatrix matrix;
  for (const PowerPair& pair : pairs) {
    CellPerformance& cell = matrix[cell_holding(pair.sea)];
    cell.power_kw.include(pair.measured_kw);
    cell.width_m.include(pair.capture_width_m());
  }
  return matrix;
}

bool AnnualEnergy::is_incomplete() const {
  return std::abs(filled_cells_mwh - measured_cells_mwh) > tolerated_filling_share * std::abs(measured_cells_mwh);
}

AnnualEnergy annual_energy(const PerformanceMatrix& matrix, std::span<const BulkSeaState> seas) {
  Averager measured_kw;
  Averager filled_kw;
  WeightedMean covered;
  for (const BulkSeaState& sea : seas) {
    const auto cell = matrix.find(cell_holding(sea));
    const bool measured = cell != matrix.end();
    const double width_m = measured ? cell->second.width_m.mean() : width_beside(matrix, cell_holding(sea));
    measured_kw.add(sea.time, measured ? width_m * sea.j_kw_m : 0, sea.hours);
    filled_kw.add(sea.time, width_m * sea.j_kw_m, sea.hours);
    covered.add(measured ? 1 : 0, sea.j_kw_m * sea.hours);
  }
  return {measured_kw.long_term() * hours_per_year / 1000, filled_kw.long_term() * hours_per_year / 1000,
          covered.mean()};
}

}  // namespace buoyd
