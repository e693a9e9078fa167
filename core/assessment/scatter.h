#pragma once

#include <compare>
#include <map>

#include "assessment/averages.h"

namespace buoyd {

/// A record that has height, energy period and power.
struct BulkSeaState {
  Time time;
  double hours = 1;
  double hm0_m = 0;
  double te_s = 0;
  double j_kw_m = 0;
};

/// The times that all three series have.
[[nodiscard]] std::vector<BulkSeaState> seas_of(const Series& hm0_m, const Series& te_s, const Series& j_kw_m);

/// Half a metre of Hm0 by one second of Te, lower edges included.
struct SeaCell {
  static constexpr double height_step_m = 0.5;
  static constexpr double period_step_s = 1;

  int row = 0;
  int column = 0;

  [[nodiscard]] static SeaCell at(double hm0_m, double te_s) {
    return {bin_of(hm0_m, height_step_m), bin_of(te_s, period_step_s)};
  }
  [[nodiscard]] double hm0_from_m() const { return row * height_step_m; }
  [[nodiscard]] double hm0_to_m() const { return (row + 1) * height_step_m; }
  [[nodiscard]] double te_from_s() const { return column * period_step_s; }
  [[nodiscard]] double te_to_s() const { return (column + 1) * period_step_s; }
  auto operator<=>(const SeaCell&) const = default;
};

struct Occurrence {
  std::size_t records = 0;
  double hours_per_year = 0;
  double energy_share = 0;
};

/// How often each sea state occurs and what share of the energy it brings (RE Vision 2010).
struct Scatter {
  std::map<SeaCell, Occurrence> cells;
  SeaCell commonest;
  SeaCell most_energetic;
};

/// There must be at least one sea.
[[nodiscard]] Scatter scatter_of(std::span<const BulkSeaState> seas);

}  // namespace buoyd
