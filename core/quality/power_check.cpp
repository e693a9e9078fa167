#include "quality/power_check.h"

#include <utility>
#include <string>

#include "quality/quality.h"
#include "quality/value_history.h"

namespace buoyd {

void check_power(std::span<Report> reports, QualityLimits limits) {
  ValueLimits own = limits.of(Quantity::measured_kw).value();
  const Duration flat_suspect = std::exchange(own.flat_suspect, 0s);
  limits.changed[Quantity::measured_kw] = own;
  check_quality({}, reports, limits);
  if (flat_suspect == 0s) return;

  ValueHistory history;
  for (std::size_t row = 0; row < reports.size(); ++row) {
    if (const auto kw = reports[row].usable_values()[Quantity::measured_kw])
      history.push_back({reports[row].time, *kw, row});
  }
  find_repeats(history);
  const std::string reason = "unchanged for measured_kw.flat_suspect = " + format_duration(flat_suspect);
  for (const CheckedValue& point : history) {
    if (point.value > 0 && point.unchanged_for >= flat_suspect)
      reports[point.row].add_flag(Quantity::measured_kw, Flag::suspect, reason);
  }
}

Duration power_check_memory(const QualityLimits& limits) {
  return limits.of(Quantity::measured_kw).value().flat_suspect + longest_gap_in_flat_values;
}

}  // namespace buoyd
