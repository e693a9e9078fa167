#include "assessment/coast.h"

#include <algorithm>
#include <numeric>

#include "base/time.h"
#include "spectrum/direction.h"

namespace buoyd {

std::vector<CoastSegment> segments_along(std::span<const Position> points) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  const auto remoteness = [&](std::size_t i) {
    double sum = 0;
    for (const Position& other : points) sum += distance_km(points[i], other);
    return sum;
  };
  std::iter_swap(order.begin(), std::ranges::max_element(order, {}, remoteness));
  for (auto next = order.begin() + 1; next != order.end(); ++next) {
    const auto distance = [&](std::size_t i) { return distance_km(points[*(next - 1)], points[i]); };
    std::iter_swap(next, std::ranges::min_element(next, order.end(), {}, distance));
  }
  std::vector<CoastSegment> segments;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Position here = points[order[i]];
    const Position before = points[order[i == 0 ? 0 : i - 1]];
    const Position after = points[order[std::min(i + 1, order.size() - 1)]];
    segments.push_back({order[i], (distance_km(before, here) + distance_km(here, after)) / 2,
                        wrap_degrees(course_degrees(before, after) + 90)});
  }
  return segments;
}

double coast_energy_twh(double j_kw_m, double length_km) {
  return j_kw_m * length_km * hours_per_year / 1e6;
}

void CrossingPower::add_ray(double from_deg, double energy) {
  const double across = energy * std::cos(radians(from_deg - normal_deg_));
  (across > 0 ? from_front_ : from_behind_) += std::abs(across);
  total_ += energy;
}

void CrossingPower::add_bands(std::span<const Moments> moments, std::span<const double> band_power, double hours) {
  for (std::size_t band = 0; band < moments.size(); ++band) {
    if (!moments[band].known() || !(band_power[band] > 0)) continue;
    const auto shares = directional_distribution(moments[band], by_direction_.size());
    for (std::size_t i = 0; i < shares.size(); ++i) by_direction_[i] += shares[i] * band_power[band] * hours;
  }
}

std::optional<double> CrossingPower::share() const {
  CrossingPower all = *this;
  for (std::size_t i = 0; i < by_direction_.size(); ++i)
    all.add_ray(360.0 * static_cast<double>(i) / static_cast<double>(by_direction_.size()), by_direction_[i]);
  return all.total_ > 0 ? std::optional{std::max(all.from_front_, all.from_behind_) / all.total_} : std::nullopt;
}

}  // namespace buoyd
