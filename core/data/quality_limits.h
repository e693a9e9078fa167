#pragma once

#include <limits>
#include <map>
#include <optional>
#include <vector>

#include "base/time.h"
#include "data/quantity.h"

namespace buoyd {

/// A believable fall leaves at least `(1 - max_fall_share) * 2^(-t / fall_half_time)` of a value, less `fall_margin`.
struct FallLimits {
  double max_fall_share = 1;  ///< 1 believes any fall.
  Duration fall_half_time = 1h;
  double fall_margin = 0;

  bool operator==(const FallLimits&) const = default;
};

/// The limits of one quantity, in its own unit.
struct ValueLimits {
  double min = std::numeric_limits<double>::lowest();
  double max = std::numeric_limits<double>::max();
  Duration flat_suspect{};      ///< 0 switches the test off.
  double max_change_per_h = 0;  ///< 0 switches the test off.
  FallLimits fall{};

  bool operator==(const ValueLimits&) const = default;
};

/// How far back a value is held against later ones that are lower.
constexpr Duration fall_memory = 36h;
/// How long a sensor that falls silent, or whose feed is late, still says that a storm goes on.
constexpr Duration storm_memory = 12h;
/// A longer gap ends a run of equal values, or of equal spectra.
constexpr Duration longest_gap_in_flat_values = 6h;
constexpr Duration longest_gap_in_flat_spectra = 48h;

/// Each name is also the config key, and is quoted in the reason that it causes.
struct QualityLimits {
  double min_hm0_m = 0.25;  ///< A dying sensor looks like a calm.
  double max_hm0_m = 25;
  Duration flat_suspect = 3h;
  Duration flat_fail = 6h;
  double max_change_m_per_h = 2;  ///< Only ever suspect: real seas have risen 3.3 m in an hour.
  double max_low_frequency_share = 0.25;
  double gale_m_s = 15;
  double min_gale_hm0_m = 0.7;  ///< At `gale_m_s`. It grows with the square of the wind.
  double storm_hm0_m = 4;       ///< A sea this high speaks against a sudden lack of wind.
  double max_gust_factor = 1.5;
  std::map<Quantity, ValueLimits> changed{};  ///< Only those that differ from their defaults.

  bool operator==(const QualityLimits&) const = default;

  /// Nothing for a quantity that is not checked by itself.
  [[nodiscard]] std::optional<ValueLimits> of(Quantity quantity) const;

  /// A flag depends only on the records and reports from this long before it, up to its own time.
  [[nodiscard]] Duration memory() const;
};

/// The quantities that have limits under their own names.
[[nodiscard]] std::vector<Quantity> quantities_with_limits();

/// Whose limits apply: a reported height takes those of Hm0, and a reported period those of Tp.
[[nodiscard]] Quantity limits_owner(Quantity quantity);

}  // namespace buoyd
