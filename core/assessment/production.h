#pragma once

#include "assessment/scatter.h"
#include "data/device.h"

namespace buoyd {

/// What a device would have delivered, were it always available (Vega 2010).
struct Production {
  Series output_kw;          ///< 0 in seas beyond the matrix. A gap in the record stays a gap.
  double outside_share = 0;  ///< Of the time: seas beyond the matrix.
};

/// `period_s` is the period that the matrix goes by.
[[nodiscard]] Production production_of(const PowerMatrix& matrix, const Series& hm0_m, const Series& period_s);

}  // namespace buoyd
