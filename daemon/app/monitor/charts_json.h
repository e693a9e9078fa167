#pragma once

#include "app/monitor/charts.h"
#include "text/json.h"

namespace buoyd {

/// Each point is `[time, mean, minimum, maximum, suspect records]`; a gap has only its time.
[[nodiscard]] Json series_json(Quantity quantity, const ThinnedSeries& series);

[[nodiscard]] Json spectrogram_json(const Spectrogram& spectrogram);

/// The spectra, and the buoy's over frequency and direction if it has directions.
[[nodiscard]] Json spectra_json(const std::vector<TimedSpectrum>& spectra);

}  // namespace buoyd
