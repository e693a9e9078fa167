#pragma once

#include <cstdint>
#include <optional>

#include "data/spectrum.h"
#include "spectrum/shapes.h"

namespace buoyd {

/// Averages spectra, which may lie on several grids as a buoy's instruments change over the years.
class MeanSpectrum {
 public:
  void add(const Spectrum& spectrum, double hours);
  /// On the grid with most bands. Bands of the others hand their variance to those that they overlap, or else to the
  /// nearest, so the mean of m0 is kept exactly. Something must have been added.
  [[nodiscard]] Spectrum mean() const;

 private:
  struct Sum {
    Grid grid;
    std::vector<double> density;
  };

  std::vector<Sum> sums_;
  double hours_ = 0;
};

struct GammaFit {
  GammaShape shape;
  std::vector<double> density;
  double misfit = 0;  ///< The RMS difference in density, over the RMS density.
};

/// The Gamma spectrum of the same height that is nearest by least squares. Nothing if the search does not converge.
[[nodiscard]] std::optional<GammaFit> fit_gamma(const Spectrum& spectrum);

/// A sea surface with this spectrum (RE Vision 2010): eta(t) = sum sqrt(2 S df) cos(2 pi f t + phase), phases random.
/// Bands are divided until df is about one over the length, so that the series does not repeat itself.
[[nodiscard]] std::vector<double> elevation_series_m(const Spectrum& spectrum, double step_s, std::size_t count,
                                                     std::uint64_t seed);

}  // namespace buoyd
