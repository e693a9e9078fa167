#pragma once

#include <span>

#include "data/record.h"
#include "spectrum/parameters.h"

namespace buoyd {

/// Reduces a model's spectra over frequency and direction to records. The directions may come in any order, and may
/// cover a sector only.
class DirectionalGrid {
 public:
  /// Degrees, coming from. Throws InputError unless there are at least two distinct ones.
  DirectionalGrid(Grid grid, std::vector<double> from_deg);

  enum class InnerAxis : std::uint8_t { frequency, direction };

  [[nodiscard]] std::size_t size() const { return grid_->size() * from_deg_.size(); }

  /// `density` is in m2/Hz/rad. The direction of power comes from the full distribution, and is among the record's
  /// given values; the spectrum keeps two circular moments for each band.
  [[nodiscard]] Record reduce(Time time, std::span<const double> density, InnerAxis inner,
                              std::optional<double> depth_m);

 private:
  Grid grid_;
  std::vector<double> from_deg_;
  double width_rad_ = 0;
  std::vector<std::array<double, 4>> harmonics_;
  ParameterCalculator parameters_;
};

}  // namespace buoyd
