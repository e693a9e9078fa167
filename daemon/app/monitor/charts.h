#pragma once

#include "app/common/query_context.h"
#include "data/rolling.h"
#include "data/spectrum.h"

/// Long records, thinned to what a chart can show.
namespace buoyd {

/// The values of one stretch of time, or with a count of 0, a gap.
struct ChartBucket {
  Time time;
  Tally tally;
};

struct ThinnedSeries {
  Duration step{};  ///< 0 where each bucket is one record.
  std::vector<ChartBucket> buckets;
};

/// At most about `points` buckets, whose extremes keep every peak. With `rolling`, each holds the window that ends
/// there instead, and is a gap where that is under half covered.
[[nodiscard]] ThinnedSeries thinned_series(const QueryContext& context, const Station& station, Quantity quantity,
                                           Period period, std::size_t points, std::optional<Duration> rolling = {});

struct Spectrogram {
  Duration step{};
  std::vector<double> frequencies_hz;
  /// For each step, the spectrum of its highest sea; empty in a gap.
  std::vector<std::pair<Time, std::vector<float>>> columns;
};
[[nodiscard]] Spectrogram spectrogram_of(const QueryContext& context, const Station& station, Period period,
                                         std::size_t columns);

struct TimedSpectrum {
  std::string model;  ///< Empty for the buoy.
  Time time;
  Spectrum spectrum;
  bool estimated = false;
};
/// The buoy's last usable spectrum up to `time`, and then each model's for that moment.
[[nodiscard]] std::vector<TimedSpectrum> spectra_at(const QueryContext& context, const Station& station, Time time);

/// From the first day with any measurement to the last measurement.
[[nodiscard]] std::optional<Period> period_measured(const QueryContext& context, const Station& station);

}  // namespace buoyd
