#pragma once

#include <memory>
#include <vector>

namespace buoyd {

constexpr std::size_t max_bands = 2048;

/// A frequency grid, rising.
struct Bands {
  std::vector<double> centre_hz;
  std::vector<double> width_hz;

  [[nodiscard]] std::size_t size() const { return centre_hz.size(); }
  bool operator==(const Bands&) const = default;
};

/// Shared, because thousands of records have the same one.
using Grid = std::shared_ptr<const Bands>;

/// For a file that states its widths. Throws InputError unless centres rise and widths are positive.
[[nodiscard]] Grid stated_grid(std::vector<double> centre_hz, std::vector<double> width_hz);

/// The NDBC or Waverider grid that the centres are a rounding of, or null.
[[nodiscard]] Grid known_grid(const std::vector<double>& printed_hz);

/// The true centres and widths behind rounded centres: a known NDBC or Waverider grid, else a geometric ladder, else
/// widths from the neighbours. Taking the gap to the previous centre instead loses 2.4% of the power on NDBC's bands.
[[nodiscard]] Grid recognise_grid(const std::vector<double>& printed_hz);

[[nodiscard]] Grid geometric_grid(double first_hz, double ratio, std::size_t count);

/// NDBC's 47 bands.
[[nodiscard]] Grid ndbc_grid();
/// The Waverider's 64 bands.
[[nodiscard]] Grid waverider_grid();

}  // namespace buoyd
