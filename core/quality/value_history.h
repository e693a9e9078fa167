#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "data/batch.h"
#include "data/quality_limits.h"

/// The tests that look at one quantity through time.
namespace buoyd {

struct CheckedValue {
  Time time;
  double value = 0;
  std::size_t row = 0;                    ///< Of its record or report.
  ReportKind kind = ReportKind::weather;  ///< Each kind of report is another feed, which can stick by itself.
  bool may_be_spike = false;              ///< So later values are not held against it.

  Duration unchanged_for{};
  int repeats = 0;
  std::size_t first_equal = 0;  ///< The point that this one repeats, if it does.
  bool jumped = false;
  bool fell = false;
};

/// The values of one quantity that lie within its range, oldest first. Two kinds of report may share a time.
using ValueHistory = std::vector<CheckedValue>;

/// Sets `unchanged_for`, `repeats` and `first_equal`.
void find_repeats(ValueHistory& track);

/// Sets `jumped`, against every value of the last hour, or failing that the last one within three hours.
/// A jump upwards may be a spike.
void find_jumps(ValueHistory& track, double max_change_per_h);

/// Sets `fell` where a value is lower than any value of the last `fall_memory` could have fallen to since.
/// Time does not count while another sensor speaks against the value. One that fell and has not moved since stays
/// fallen until it is a flat line. Call it after the two above.
void find_falls(ValueHistory& track, const ValueLimits& limits,
                const std::function<bool(const CheckedValue&)>& is_contradicted);

}  // namespace buoyd
