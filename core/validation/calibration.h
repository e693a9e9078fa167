#pragma once

#include "data/record.h"

namespace buoyd {

struct MonthFit {
  int month = 1;
  std::size_t records = 0;
  ShapeCoefficients coefficients;
  bool gamma_fitted = false;  ///< Not without a growing sea among the records; the default then stays.
  bool kb_fitted = false;
  bool converged = false;
  double error_before = 0;  ///< The mean RMS difference in S/f under the defaults, m2/Hz2.
  double error_after = 0;
};

/// Fits gamma and kb for each calendar month that has records with both a full spectrum and partitions, by
/// minimising the summed RMS difference in S/f between the two (EPRI 2011, appendix B).
[[nodiscard]] std::vector<MonthFit> calibrate(std::span<const Record> records);

}  // namespace buoyd
