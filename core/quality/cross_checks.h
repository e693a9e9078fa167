#pragma once

#include <optional>

#include "base/series.h"
#include "data/quality_limits.h"
#include "quality/value_history.h"

/// The tests in which one sensor speaks against another. The lower reading is always the one in doubt.
namespace buoyd {

constexpr Duration time_to_raise_a_sea = 3h;

/// The newest value up to `time`, if it is at most `storm_memory` old.
[[nodiscard]] std::optional<double> value_at(const ValueHistory& track, Time time);

/// Whether the height is lower than the wind of the last three hours would have made it, if that was a gale throughout.
[[nodiscard]] bool is_too_calm_for_gale(double hm0_m, Time time, const ValueHistory& wind, const QualityLimits& limits);

/// Whether a height is under half of the station's other one: the spectrum's against the reported, or the reverse.
[[nodiscard]] bool is_far_below_other_height(double hm0_m, Time time, const ValueHistory& other);

[[nodiscard]] bool is_far_below_gust(double mean_m_s, double gust_m_s, const QualityLimits& limits);
[[nodiscard]] bool is_below_mean_wind(double gust_m_s, double mean_m_s);

}  // namespace buoyd
