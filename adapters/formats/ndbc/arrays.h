#pragma once

#include "arrays/dataset.h"
#include "data/batch.h"

namespace buoyd::ndbc {

[[nodiscard]] bool holds_spectra(const Dataset& dataset);

/// The spectra of NDBC's THREDDS server, as floats or as scaled integers.
void read_spectra(const Dataset& dataset, const BatchReceiver& receive);

}  // namespace buoyd::ndbc
