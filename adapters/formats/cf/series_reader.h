#pragma once

#include <functional>

#include "formats/cf/point_series.h"
#include "formats/cf/variable_meanings.h"

namespace buoyd::cf {

struct SpectralRows {
  std::vector<std::optional<Record>> records{};  ///< Without their times. Nothing where a band is missing.
  std::string remark{};
};

/// How a format gets its spectra out of a series.
struct SpectrumSource {
  const Variable* density = nullptr;
  std::size_t values_per_row = 1;
  /// It is given the depth of the water in each row.
  std::function<SpectralRows(Rows, std::span<const std::optional<double>>)> read{};
};

/// Hands over the series in pieces: a record for each row with a spectrum or else a wave height, and reports of the
/// other quantities. The flags of the spectrum or the height become the record's; another value that is flagged as bad
/// is left out, and so is a suspect report.
void read_series(const PointSeries& series, const VariableMeanings& meanings, const models::PointOptions& options,
                 const SpectrumSource& spectra, const BatchReceiver& receive);

}  // namespace buoyd::cf
