#pragma once

#include <array>

#include "windows/observed.h"

namespace buoyd {

/// In the climatology alone, a gap this short between workable records does not end a spell.
constexpr Duration bridged_gap = 3h;

/// From any observed moment until a window opens. Time without data is not counted, nor are the moments after the
/// last window, whose wait is not known.
struct Wait {
  double mean_h = 0;
  double median_h = 0;
  double p90_h = 0;
};

struct WindowCount {
  Duration duration;
  std::size_t windows = 0;                 ///< A spell holds floor(length / duration).
  std::array<std::size_t, 12> by_month{};  ///< By the month in which each starts.
  std::optional<Wait> wait;                ///< Nothing if there was never a window.
};

/// How often work has been possible (after Dunkle 2021, PacWave report, section 8).
struct WindowClimate {
  std::array<double, 12> observed_hours{};  ///< Those in which it is known whether the limits held.
  std::array<double, 12> workable_hours{};
  std::vector<WindowCount> counts;

  [[nodiscard]] double observed_years() const;
  [[nodiscard]] double workable_share() const;
};

[[nodiscard]] WindowClimate window_climate(const std::vector<Slot>& slots, std::span<const Duration> durations);

/// From any observed moment until the whole job can begin, each step under its own limits.
struct JobWaits {
  std::optional<Wait> all_year;
  std::array<std::optional<Wait>, 12> by_month;  ///< By the month in which the wait begins.
};

[[nodiscard]] JobWaits job_waits(const Activity& activity, const std::vector<std::vector<Slot>>& slots_by_step);

}  // namespace buoyd
