#pragma once

#include <map>

#include "validation/pairs.h"

namespace buoyd {

/// Percent, or degrees for a direction.
struct ErrorParts {
  double systematic = 0;
  double random = 0;
};

struct ClassLimits {
  std::size_t pairs_in_cell = 0;
  double coverage_percent = 0;
  std::map<Quantity, ErrorParts> errors;
};

/// For classes 1 to 3, after IEC TS 62600-101. They are recalled and not checked against it, so a verdict is
/// only indicative.
[[nodiscard]] std::array<ClassLimits, 3> default_class_limits();

struct ClassCheck {
  double coverage_percent = 0;            ///< The occurrence in cells that have enough pairs.
  std::map<Quantity, ErrorParts> errors;  ///< Absent for a quantity that one side lacks.
  std::vector<std::string> shortfalls;

  [[nodiscard]] bool met() const { return shortfalls.empty(); }
};

/// Bins the pairs by the buoy's Hm0 (0.5 m) and Te (1 s), takes each cell's mean and deviation of
/// (model - buoy) / buoy, and weights the cells by power times occurrence. Values that are estimated by a
/// ratio count as missing: their error is the ratio's, and not the model's.
[[nodiscard]] ClassCheck check_class(std::span<const MatchedRecord> matches, const ClassLimits& limits);

}  // namespace buoyd
