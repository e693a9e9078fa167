#pragma once

#include <cmath>
#include <numbers>

namespace buoyd {

using std::numbers::pi;

[[nodiscard]] constexpr double radians(double degrees) {
  return degrees * pi / 180;
}

/// Into [0, 360).
[[nodiscard]] inline double wrap_degrees(double degrees) {
  const double wrapped = degrees - 360 * std::floor(degrees / 360);
  return wrapped < 360 - 1e-9 ? wrapped : 0;
}

/// `a - b` the short way round, in [-180, 180].
[[nodiscard]] inline double angle_difference(double a, double b) {
  return std::remainder(a - b, 360);
}

/// The compass direction of a vector.
[[nodiscard]] inline double bearing_degrees(double north, double east) {
  return wrap_degrees(std::atan2(east, north) * 180 / pi);
}

/// Degrees north and east. Longitudes may run -180 to 180 or 0 to 360.
struct Position {
  double latitude = 0;
  double longitude = 0;

  bool operator==(const Position&) const = default;
};

/// Great-circle distance on a sphere; within 0.5% of the ellipsoid's.
[[nodiscard]] inline double distance_km(Position a, Position b) {
  constexpr double earth_radius_km = 6371.0088;
  const double north = std::sin(radians(b.latitude - a.latitude) / 2);
  const double east = std::sin(radians(b.longitude - a.longitude) / 2);
  const double haversine = north * north + std::cos(radians(a.latitude)) * std::cos(radians(b.latitude)) * east * east;
  return 2 * earth_radius_km * std::asin(std::sqrt(std::fmin(1, haversine)));
}

/// The direction in which `to` lies, seen from `from`.
[[nodiscard]] inline double course_degrees(Position from, Position to) {
  const double a = radians(from.latitude);
  const double b = radians(to.latitude);
  const double turn = radians(to.longitude - from.longitude);
  const double north = std::cos(a) * std::sin(b) - std::sin(a) * std::cos(b) * std::cos(turn);
  return bearing_degrees(north, std::sin(turn) * std::cos(b));
}

}  // namespace buoyd
