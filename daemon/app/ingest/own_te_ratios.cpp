#include "app/ingest/own_te_ratios.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "spectrum/te_estimate.h"
#include "store/forecasts.h"
#include "store/records.h"

namespace buoyd {
namespace {

/// A smaller change is not worth computing all of a station's values again.
constexpr double least_ratio_change = 0.01;

bool ratios_have_moved(const TeRatios& before, const TeRatios& after) {
  return std::ranges::any_of(std::array{&TeRatios::over_tp, &TeRatios::over_tm01, &TeRatios::over_tz}, [&](auto ratio) {
    if (!(before.*ratio) || !(after.*ratio)) return before.*ratio != after.*ratio;
    return std::abs(*(after.*ratio) / *(before.*ratio) - 1) > least_ratio_change;
  });
}

TeRatios fitted_te_ratios(store::Database& database, store::StationKey station) {
  TeRatioFit fit;
  if (const auto newest = store::newest_spectrum_time(database, station)) {
    store::visit_usable_spectra(
        database, station, {*newest - Days{365}, *newest},
        [&](Time /*time*/, const Spectrum& spectrum, std::optional<double> /*depth*/) { fit.add(spectrum); });
  }
  return fit.ratios();
}

}  // namespace

void refit_te_ratios(store::Database& database, store::Station& station) {
  // After an upgrade or a change of settings, the estimates may be still to come.
  const bool starts_afresh = station.recomputed_to == earliest_time;
  if (!station.settings.estimate_te) return;
  if (!starts_afresh && !store::has_estimates(database, station.key, {}) &&
      !store::has_model_estimates(database, station.key))
    return;

  const TeRatios fitted = fitted_te_ratios(database, station.key);
  const TeRatios& before = station.settings.own_te_ratios;
  if (starts_afresh ? fitted == before : !ratios_have_moved(before, fitted)) return;

  store::Transaction transaction(database);
  station = store::find_station(database, station.id).value();
  const TeRatios in_use = te_ratios_in_use(station.settings);
  station.settings.own_te_ratios = fitted;
  if (te_ratios_in_use(station.settings) != in_use) station.recomputed_to = earliest_time;
  store::save_station(database, station);
  transaction.commit();
}

}  // namespace buoyd
