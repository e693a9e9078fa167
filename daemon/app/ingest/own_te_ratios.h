#pragma once

#include "store/stations.h"

namespace buoyd {

/// Fits the station's ratios of Te to its newest year of spectra. If they have moved, it saves them and marks the
/// station to be computed again. It takes its own transaction, and costs nothing at a station without estimates.
void refit_te_ratios(store::Database& database, store::Station& station);

}  // namespace buoyd
