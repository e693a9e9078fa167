#pragma once

#include <span>
#include <vector>

#include "base/series.h"

namespace buoyd {

/// Values over a threshold that are further apart than this are usually taken for separate storms.
constexpr Duration storm_separation = 48h;

struct Storm {
  Time start;  ///< Of the first value over the threshold.
  Time end;    ///< Of the last. The same as the start, if there is only one.
  double peak = 0;
  Time peak_time;  ///< The earliest, in a tie.
};

/// Groups the values that are over the threshold, oldest first. A value more than `separation` after the last one over
/// the threshold starts a new storm, whether the time between them was calm or not observed.
[[nodiscard]] std::vector<Storm> storms_in(std::span<const Point> series, double threshold,
                                           Duration separation = storm_separation);

}  // namespace buoyd
