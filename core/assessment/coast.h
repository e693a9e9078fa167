#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/geometry.h"
#include "data/spectrum.h"

namespace buoyd {

/// The share of the available energy that Vega (2010) takes as electricity.
constexpr double coast_capacity_factor = 0.15;

/// The part of a contour that one point stands for: halfway to each neighbour.
struct CoastSegment {
  std::size_t point = 0;  ///< Its place among those given.
  double length_km = 0;
  double normal_deg = 0;  ///< Either of the two directions across the contour.
};

/// Joins two or more points, given in any order, by going from the most outlying one to the nearest each time.
[[nodiscard]] std::vector<CoastSegment> segments_along(std::span<const Position> points);

/// Power times length, in TWh a year (EPRI 2011, section 2).
[[nodiscard]] double coast_energy_twh(double j_kw_m, double length_km);

/// The share of wave power that crosses a line: sum J max(0, cos(theta - normal)) over sum J.
class CrossingPower {
 public:
  explicit CrossingPower(double normal_deg) : normal_deg_(normal_deg) {}

  void add_ray(double from_deg, double energy);
  /// Through each band's maximum-entropy distribution. Bands without directions are left out.
  void add_bands(std::span<const Moments> moments, std::span<const double> band_power, double hours);
  /// From the side that more comes from, which is taken as seaward. Nothing if no direction was added.
  [[nodiscard]] std::optional<double> share() const;

 private:
  double normal_deg_;
  double total_ = 0;
  double from_front_ = 0;
  double from_behind_ = 0;
  std::array<double, 36> by_direction_{};
};

}  // namespace buoyd
