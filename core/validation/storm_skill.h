#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/storms.h"

/// How well a model gives the storms that a buoy measured.
namespace buoyd {

/// A storm's window reaches so far before its start and after its end. Those of two storms then never overlap.
constexpr Duration storm_margin = storm_separation / 2;
/// A longer time without a value could hide a peak.
constexpr Duration longest_storm_gap = 6h;

/// A storm with a gap in its window is not scored, whatever the two sides show. Otherwise gaps would favour hits, which
/// one value can prove, over misses and false alarms, which need them all.
enum class StormOutcome : std::uint8_t { hit, miss, false_alarm, buoy_gap, model_gap };

struct StormPeak {
  Time time;
  double height_m = 0;
};

/// A storm of the buoy's, or one of the model's in whose window the buoy has none.
struct ScoredStorm {
  Period period{};
  bool measured = false;  ///< The buoy was above the height.
  StormOutcome outcome = StormOutcome::hit;
  std::optional<StormPeak> buoy{};  ///< The highest value in the window, if there is any.
  std::optional<StormPeak> model{};

  /// Model minus buoy, for a hit or a miss.
  [[nodiscard]] std::optional<double> height_error_m() const;
  [[nodiscard]] std::optional<double> time_error_h() const;
};

struct Contingency {
  std::size_t hits = 0;
  std::size_t misses = 0;
  std::size_t false_alarms = 0;
};

struct StormSkill {
  std::optional<Period> period{};     ///< In which both series run.
  std::vector<ScoredStorm> storms{};  ///< Oldest first.
  Contingency by_storm{};
  std::size_t unscored = 0;
  /// Of single paired times, with no margin. It shows up a model that is above the height for far too long.
  Contingency by_time{};
  std::optional<double> peak_bias_m{};  ///< These four are over the hits and misses.
  std::optional<double> peak_rmse_m{};
  std::optional<double> time_bias_h{};
  std::optional<double> time_rmse_h{};
};

[[nodiscard]] StormSkill score_storms(const Series& buoy, const Series& model, double height_m);

/// The buoy's 95th percentile, to 0.1 m; nothing for an empty series.
[[nodiscard]] std::optional<double> usual_storm_height_m(const Series& buoy);

}  // namespace buoyd
