#pragma once

#include <optional>
#include <vector>

#include "data/quantity.h"

namespace buoyd {

/// A device's mean output in each sea state, as its maker tabulates it.
struct PowerMatrix {
  Quantity period = Quantity::te_s;  ///< Or `tp_s`.
  std::vector<double> hm0_m;         ///< The cells' centres, rising; at least two.
  std::vector<double> period_s;      ///< Likewise.
  std::vector<double> kw;            ///< Height by height.

  /// That of the cell that the sea lies in. Cells meet halfway between their centres, lower edges included, and the
  /// outer ones reach as far outwards as inwards. Nothing beyond them.
  [[nodiscard]] std::optional<double> output_kw(double height_m, double wave_period_s) const;
  [[nodiscard]] double largest_kw() const;
  bool operator==(const PowerMatrix&) const = default;
};

/// What is known of the wave energy converter at a station.
struct Device {
  std::optional<PowerMatrix> matrix;
  std::optional<double> diameter_m;

  bool operator==(const Device&) const = default;
};

}  // namespace buoyd
