#pragma once

#include <limits>
#include <optional>
#include <span>

#include "base/series.h"
#include "data/quantity.h"

namespace buoyd {

/// A window less covered than this raises no alert.
constexpr double least_coverage = 0.5;

/// Time-weighted sums of one quantity. Tallies of adjoining periods add up to the tally of the whole.
struct Tally {
  std::int64_t count = 0;
  double hours = 0;
  double sum = 0;       ///< Of value times hours; for a direction, of its northward part.
  double east_sum = 0;  ///< Directions only.
  double min = std::numeric_limits<double>::infinity();
  double max = -std::numeric_limits<double>::infinity();

  std::int64_t suspect = 0;
  std::int64_t estimated = 0;

  void add(const Tally& other);
  bool operator==(const Tally&) const = default;
};

[[nodiscard]] Tally tally(Quantity quantity, std::span<const Point> points);

/// Directions are averaged as vectors.
[[nodiscard]] std::optional<double> mean(Quantity quantity, const Tally& tally);

/// Of the values that were counted; 0 if there are none.
[[nodiscard]] double estimated_share(const Tally& tally);

/// The share of a window that its records stand for, at most 1.
[[nodiscard]] double coverage(const Tally& tally, Duration length);

/// (end - length, end].
[[nodiscard]] inline Period window_ending(Time end, Duration length) {
  return {end - length + 1s, end};
}

}  // namespace buoyd
