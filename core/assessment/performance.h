#pragma once

#include <limits>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "assessment/scatter.h"

/// What a device did deliver, related to the sea. It follows our understanding of IEC TS 62600-100.
namespace buoyd {

/// One sea state, and the device's power in its interval.
struct PowerPair {
  BulkSeaState sea{};
  double measured_kw = 0;
  std::optional<double> expected_kw{};
  double hours = 0;       ///< Of power data.
  double idle_hours = 0;  ///< Those in stretches of ten minutes without power.
  bool in_range = false;  ///< The device should give power in this sea.

  [[nodiscard]] double capture_width_m() const { return measured_kw / sea.j_kw_m; }
  [[nodiscard]] bool has_downtime() const { return in_range && idle_hours > 0; }
};

/// A sea's interval is centred on its time, and is as long as its spacing, but at most an hour. It needs ten minutes of
/// power data. Up to 2% of the expected power counts as none, since a meter at rest seldom reads 0.
/// A sea is in range if power is expected in it; without `expected_kw`, if the device ever gave power in its cell.
[[nodiscard]] std::vector<PowerPair> pair_power(const Series& measured_kw, const std::vector<BulkSeaState>& seas,
                                                const Series& expected_kw);

/// Time without power data, or without a sea state, counts neither for the device nor against it.
struct Availability {
  double in_range_hours = 0;
  double down_hours = 0;

  [[nodiscard]] std::optional<double> share() const;
};
[[nodiscard]] Availability availability_of(std::span<const PowerPair> pairs);

/// The mean, deviation and extremes of some values.
struct ValueSpread : WeightedMean {
  double least = std::numeric_limits<double>::infinity();
  double greatest = -std::numeric_limits<double>::infinity();

  void include(double value);
};

struct CellPerformance {
  ValueSpread power_kw{};
  ValueSpread width_m{};
};
using PerformanceMatrix = std::map<SeaCell, CellPerformance>;

/// Each pair counts once.
[[nodiscard]] PerformanceMatrix performance_matrix(std::span<const PowerPair> pairs);

/// 8766 h times the long-term mean, over all the seas, of J times its cell's mean capture width.
struct AnnualEnergy {
  double measured_cells_mwh = 0;  ///< Cells without pairs add nothing.
  double filled_cells_mwh = 0;    ///< Such a cell takes the mean width of the measured cells that touch it, if any do.
  double share_covered = 0;       ///< Of the site's wave energy: that in cells with pairs.

  /// The two differ by over 5%, so more cells need measuring.
  [[nodiscard]] bool is_incomplete() const;
};
/// There must be a sea with some power.
[[nodiscard]] AnnualEnergy annual_energy(const PerformanceMatrix& matrix, std::span<const BulkSeaState> seas);

}  // namespace buoyd
