#pragma once

#include <optional>
#include <string>

#include "demo/sea.h"

namespace buoyd::replay {

/// The errors of a made-up forecast of wave height, as shares of it.
struct ModelErrors {
  double bias = 0.08;
  double lasting = 0.09;  ///< Shared by all cycles and slow to change, as an error in the model's physics is.
  double growing = 0.25;  ///< Each cycle's own: nothing at first, and this much after a week or so.
};

/// Forecasts the simulated sea with known errors, and prints that as GFS-Wave does.
class SimulatedModel {
 public:
  SimulatedModel(const SimulatedSea& sea, std::string point, const ModelErrors& errors = {})
      : sea_(sea), point_(std::move(point)), errors_(errors) {}

  [[nodiscard]] Weather forecast(Time cycle, Time time) const;

  [[nodiscard]] std::string bulletin(Time cycle) const;
  /// On a coarser grid and for fewer hours than the real ones by default, so that the demo starts quickly.
  [[nodiscard]] std::string spectra(Time cycle, int hours = 180, const Grid& grid = geometric_grid(0.04, 1.1, 25),
                                    std::size_t directions = 18) const;

 private:
  SimulatedSea sea_;
  std::string point_;
  ModelErrors errors_;
};

}  // namespace buoyd::replay
