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

/// What a device did deliver, related to the sea.
struct CaptureWidths {
  std::size_t pairs = 0;
  std::map<SeaCell, WeightedMean> width_m;  ///< P / J of each pair.
  /// 8766 h times the mean, over all the seas, of J times its cell's mean width. Cells without pairs add nothing.
  double annual_energy_mwh = 0;
  double energy_share_covered = 0;  ///< Of the site's wave energy: that in cells with pairs.
};

/// Pairs each sea with the mean of the logged powers that are nearest to it, and within 30 minutes.
[[nodiscard]] CaptureWidths capture_of(const Series& logged_kw, const std::vector<BulkSeaState>& seas);

}  // namespace buoyd
