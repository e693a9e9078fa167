#pragma once

#include "windows/start_options.h"

namespace buoyd {

struct TrackerInput {
  const Activity& activity;
  Time now;
  const StartOptions* options;  ///< Null if there is no forecast to go by.
  Time cycle;
  const BuoyCheck& buoy;
  const Observations& observations;
};

/// Holds the announced windows against the present forecast and buoy, and says what has to be told.
///
/// For a standing window, the first row that applies decides its times:
///
///     If                                                           The window is
///     it is shorter than its job                                   cancelled
///     the buoy broke a limit in it, before a job could be done     cancelled
///     the buoy broke a limit in it, after a job could be done      closed
///     there is no fresh forecast, or the buoy contradicts it       cancelled
///     a start is outside a true limit, or starts that span more    moved to the announceable starts that overlap it
///       than min_move are no longer tolerable                        most; cancelled if none do. One that has begun
///                                                                    keeps its first start, or is cancelled.
///     the buoy is outside a limit, and it starts within the hour   postponed; cancelled if no start is left
///     its job chance is 25 points under what was said              kept, with a warning
///     it can grow by more than min_move, and that cannot wait      grown, and any window that it covers is merged
///
/// Its state then follows the table in tracker.cpp. Announceable starts that no window overlaps open a new one.
[[nodiscard]] std::vector<WindowNews> track_windows(std::vector<Window> announced, const TrackerInput& input);

}  // namespace buoyd
