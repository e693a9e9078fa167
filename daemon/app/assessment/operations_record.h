#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/assessment/assessment_input.h"
#include "assessment/performance.h"
#include "data/rolling.h"

namespace buoyd {

/// The sea and the device in the period of `assess operations`. Some series reach beyond it, so take them through
/// `within` or `sums`.
class OperationsRecord {
 public:
  /// Chooses the period. Throws MissingInput if it has neither heights nor power, and UsageError if it is too long.
  explicit OperationsRecord(const AssessmentInput& asked);

  const Period period;
  /// The buoy's data. It goes on past the period, for as long as a job that starts in it may take.
  AssessmentInput input;
  /// Hm0, or the reported height where the period has no other.
  Quantity height = Quantity::hm0_m;
  Series measured_kw;
  Series expected_kw;
  std::vector<PowerPair> pairs;

  /// The station has measured power, if not in this period.
  [[nodiscard]] bool has_power_log() const { return has_power_log_; }
  [[nodiscard]] double hours() const { return in_hours(period.to + 1s - period.from); }
  /// UTC days, cut to the period.
  [[nodiscard]] std::vector<Period> days() const;
  /// `January 2016`, or two dates.
  [[nodiscard]] std::string name() const;

  /// With `output_kw` from the matrix in use, which may be another than the stored one.
  [[nodiscard]] const Series& series(Quantity quantity);
  [[nodiscard]] std::span<const Point> within(Quantity quantity) { return slice(series(quantity), period); }
  [[nodiscard]] Tally sums(Quantity quantity, Period part) { return tally(quantity, slice(series(quantity), part)); }
  [[nodiscard]] std::span<const PowerPair> pairs_within(Period part) const;

 private:
  bool has_power_log_ = false;
};

/// What the matrix in use expects in each of the input's seas. Empty without a matrix.
[[nodiscard]] Series expected_power(AssessmentInput& input);

}  // namespace buoyd
