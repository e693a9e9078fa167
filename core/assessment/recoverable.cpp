#include "assessment/recoverable.h"

#include <algorithm>

namespace buoyd {
namespace {

constexpr std::array folds{25.0, 50.0, 100.0};
constexpr std::array maxima_kw_m{10.0, 25.0, 50.0, 75.0, 100.0, 150.0, 200.0, 250.0, 300.0, 400.0, 500.0};

}  // namespace

std::vector<RecoverableShare> recoveries_of(const Series& j_kw_m, double density_mw_km) {
  std::vector<RecoverableShare> recoveries;
  for (const double fold : folds) {
    for (const double maximum : maxima_kw_m) recoveries.push_back({density_mw_km, fold, maximum, 0});
  }
  double available = 0;
  for (const Point& point : j_kw_m) {
    const double hours = in_hours(point.spacing);
    const double taken = hours * std::min(point.value, density_mw_km);
    available += hours * point.value;
    for (RecoverableShare& recovery : recoveries) {
      const bool working = point.value * recovery.fold >= recovery.maximum_kw_m && point.value <= recovery.maximum_kw_m;
      recovery.share += working ? taken : 0;
    }
  }
  for (RecoverableShare& recovery : recoveries) recovery.share = available > 0 ? recovery.share / available : 0;
  return recoveries;
}

RecoverableShare best_recovery(std::span<const RecoverableShare> recoveries) {
  return *std::ranges::max_element(
      recoveries, {}, [](const RecoverableShare& each) { return each.fold == folds.back() ? each.share : -1; });
}

}  // namespace buoyd
