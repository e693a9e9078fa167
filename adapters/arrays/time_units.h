#pragma once

#include <optional>
#include <string_view>

#include "base/time.h"

namespace buoyd {

/// How CF counts time: `days since 1950-01-01 00:00:00 UTC`.
struct TimeUnits {
  double step_s = 1;
  Time epoch{};
  bool states_zone = false;

  /// To the nearest second. Nothing for a time that no record can have.
  [[nodiscard]] std::optional<Time> time_at(double count) const;
};

/// The epoch may lie in any year. Throws an InputError with the bare cause for other units, and for a model's calendar
/// whose days are not real ones.
[[nodiscard]] TimeUnits parse_time_units(std::string_view units, std::string_view calendar);

}  // namespace buoyd
