#pragma once

#include "app/monitor/charts.h"
#include "app/validation/validation.h"
#include "text/json.h"

namespace buoyd {

/// Each point is `[time, mean, minimum, maximum, suspect records]`; a gap has only its time.
[[nodiscard]] Json series_json(Quantity quantity, const ThinnedSeries& series);

[[nodiscard]] Json spectrogram_json(const Spectrogram& spectrogram);

/// The spectra, and the buoy's over frequency and direction if it has directions.
[[nodiscard]] Json spectra_json(const std::vector<TimedSpectrum>& spectra);

/// A sample of the pairs of one quantity, and the course of its rolling ratio.
[[nodiscard]] Json pairs_json(const Validation& result, Quantity quantity, Duration window);

}  // namespace buoyd
