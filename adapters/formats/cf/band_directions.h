#pragma once

#include "formats/cf/point_series.h"

namespace buoyd::cf {

/// The moments of each band of each row, from a mean direction and a spread under WAVEWATCH III's names or those of
/// Copernicus. Empty without them. Fourier coefficients are left alone, since files do not say from which axis they are
/// measured.
[[nodiscard]] std::vector<Moments> read_band_moments(const PointSeries& series, Rows rows, std::size_t bands);

/// Whether the directions of the records' bands contradict the mean direction that the file states for the whole sea.
/// Real files of WAVEWATCH III have been seen with bands reversed, and cut off at 180 degrees.
[[nodiscard]] bool contradicts_mean_direction(const PointSeries& series, Rows rows,
                                              std::span<const std::optional<Record>> records);

}  // namespace buoyd::cf
