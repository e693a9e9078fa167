#include "validation/classes.h"

#include <fmt/format.h>

#include "base/geometry.h"
#include "base/statistics.h"

namespace buoyd {
namespace {

using enum Quantity;

struct CellErrors {
  std::size_t count = 0;
  double power = 0;
  std::array<WeightedMean, quantity_count> errors;
};

std::optional<double> error_in(const MatchedRecord& match, Quantity quantity) {
  const auto model = match.model.unless_estimated(quantity);
  const auto buoy = match.buoy.unless_estimated(quantity);
  if (!model || !buoy) return std::nullopt;
  if (info(quantity).is_direction()) return angle_difference(*model, *buoy);
  return *buoy > 0 ? std::optional{100 * (*model - *buoy) / *buoy} : std::nullopt;
}

}  // namespace

std::array<ClassLimits, 3> default_class_limits() {
  return {{{3, 90, {{hm0_m, {10, 15}}, {te_s, {10, 15}}, {j_kw_m, {25, 35}}}},
           {5,
            90,
            {{hm0_m, {5, 10}},
             {te_s, {5, 10}},
             {j_kw_m, {12, 25}},
             {theta_j_deg, {10, 15}},
             {eps0, {12, 25}},
             {d_theta, {12, 25}}}},
           {5,
            95,
            {{hm0_m, {2, 7}},
             {te_s, {2, 7}},
             {j_kw_m, {5, 20}},
             {theta_j_deg, {5, 10}},
             {eps0, {5, 15}},
             {d_theta, {5, 15}}}}}};
}

ClassCheck check_class(std::span<const MatchedRecord> matches, const ClassLimits& limits) {
  std::map<std::pair<double, double>, CellErrors> cells;
  double total = 0;
  for (const MatchedRecord& match : matches) {
    if (!match.buoy.unless_estimated(hm0_m) || !match.buoy.unless_estimated(te_s) || !match.model[hm0_m]) continue;
    CellErrors& cell = cells[{std::floor(*match.buoy[hm0_m] / 0.5), std::floor(*match.buoy[te_s])}];
    ++cell.count;
    ++total;
    cell.power += match.buoy[j_kw_m].value_or(0);
    for (const auto& [quantity, limit] : limits.errors) {
      if (const auto error = error_in(match, quantity)) cell.errors[static_cast<std::size_t>(quantity)].add(*error);
    }
  }
  std::erase_if(cells, [&](const auto& entry) { return entry.second.count < limits.pairs_in_cell; });

  ClassCheck check;
  for (const auto& [place, cell] : cells) check.coverage_percent += 100 * static_cast<double>(cell.count) / total;
  if (check.coverage_percent < limits.coverage_percent - 1e-9) check.shortfalls.emplace_back("coverage");
  for (const auto& [quantity, limit] : limits.errors) {
    WeightedMean systematic;
    WeightedMean random;
    for (const auto& [place, cell] : cells) {
      const WeightedMean& errors = cell.errors[static_cast<std::size_t>(quantity)];
      if (errors.weight < std::max(2.0, static_cast<double>(limits.pairs_in_cell))) continue;
      systematic.add(errors.mean(), cell.power);
      random.add(errors.deviation() * std::sqrt(errors.weight / (errors.weight - 1)), cell.power);
    }
    if (systematic.weight <= 0) {
      check.shortfalls.push_back(fmt::format("no {}", info(quantity).name));
      continue;
    }
    check.errors[quantity] = {systematic.mean(), random.mean()};
    if (std::abs(systematic.mean()) > limit.systematic || random.mean() > limit.random)
      check.shortfalls.push_back(name_of(quantity));
  }
  return check;
}

}  // namespace buoyd
