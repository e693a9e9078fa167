#pragma once

#include "arrays/dataset.h"
#include "data/batch.h"

namespace buoyd::cdip {

/// Spectra with their flags, directions and depth, from a buoy's file or a MOP model's, or a DAP2 reply about either.
/// GPS fixes come as distances from the mooring.
void read_spectra(const Dataset& dataset, const BatchReceiver& receive);

}  // namespace buoyd::cdip
