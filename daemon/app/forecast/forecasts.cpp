#include "app/forecast/forecasts.h"

#include "app/forecast/models.h"
#include "store/series.h"

namespace buoyd {
namespace {

/// The fit's 90 days, and before them the cycles that it takes to start scoring.
constexpr Days cycles_replayed = correction_memory + Days{20};
/// New observations alone change a fit too little to repeat it more often.
constexpr Duration refit_interval = 6h;

/// A station without spectra is judged by the height and period that it reports.
Series measured_series(const QueryContext& context, const Station& station, Quantity quantity, Period period) {
  const auto source = measuring_station(context, station, quantity);
  const auto substitute = reported_counterpart(quantity);
  const bool reports_only = substitute && !store::days_covered(context.database, source, quantity);
  return store::load_series(context.database, source, reports_only ? *substitute : quantity, period);
}

std::vector<std::int64_t> signature_of(const QueryContext& context, const Station& station, Quantity quantity,
                                       const std::vector<store::Run>& runs) {
  std::vector<std::int64_t> signature{context.now.time_since_epoch() / refit_interval, 0};
  // History that is imported behind the daemon's back shows in the counts of past days.
  const Period past_days{day_start(context.now) - cycles_replayed, day_start(context.now) - 48h};
  for (const auto& day :
       store::load_days(context.database, measuring_station(context, station, quantity), quantity, past_days))
    signature[1] += day.tally.count;
  for (const store::Run& run : runs) signature.insert(signature.end(), {run.key, run.revision});
  return signature;
}

void add_ensemble_band(const QueryContext& context, const store::Run& run, CorrectedForecast& outlook) {
  using enum Quantity;
  const Quantity quantity = outlook.quantity;
  if (quantity != hm0_m && quantity != tp_s && quantity != wind_m_s) return;
  const Series spreads = store::load_run_series(context.database, run,
                                                quantity == hm0_m  ? hm0_spread_m
                                                : quantity == tp_s ? tp_spread_s
                                                                   : wind_spread_m_s);
  for (CorrectedPoint& point : outlook.points) {
    const Point* spread = point.low ? nullptr : nearest_to(spreads, point.time, 3h);
    if (spread == nullptr) continue;
    point.low = std::max(0.0, point.value - band_deviations * spread->value);
    point.high = point.value + band_deviations * spread->value;
  }
}

}  // namespace

std::shared_ptr<const ErrorHistory> ErrorHistoryCache::record(const QueryContext& context, const Station& station,
                                                              const std::string& model, Quantity quantity) {
  std::unique_lock finding(mutex_);
  Entry& entry = entries_[{station.key, model, quantity}];
  finding.unlock();
  const Period period{day_start(context.now) - cycles_replayed, context.now};
  const auto runs = store::load_runs(context.database, {station.key, model}, period);
  auto signature = signature_of(context, station, quantity, runs);
  const std::lock_guard lock(entry.mutex);
  if (entry.record && signature == entry.signature) return entry.record;

  decltype(entry.tracks) current;
  std::vector<const HourlyForecast*> tracks;
  for (const store::Run& run : runs) {
    const std::pair key{run.key, run.revision};
    auto known = entry.tracks.extract(key);
    current[key] =
        known ? std::move(known.mapped())
              : make_hourly(quantity, *run.cycle, run.arrived, store::load_run_series(context.database, run, quantity));
    tracks.push_back(&current[key]);
  }
  entry.tracks = std::move(current);
  entry.signature = std::move(signature);
  entry.record = std::make_shared<const ErrorHistory>(
      learn_errors(quantity, tracks, measured_series(context, station, quantity, period), context.now));
  return entry.record;
}

std::shared_ptr<const ErrorHistory> error_history(const QueryContext& context, const Station& station,
                                                  const std::string& model, Quantity quantity) {
  ErrorHistoryCache once;
  return (context.error_histories != nullptr ? *context.error_histories : once)
      .record(context, station, model, quantity);
}

std::optional<CorrectedForecast> corrected_forecast_of(const QueryContext& context, const Station& station,
                                                       const std::string& model, Quantity quantity) {
  const auto run = store::newest_run(context.database, {station.key, model}, context.now);
  const Series forecast = run ? store::load_run_series(context.database, *run, quantity) : Series{};
  if (forecast.empty()) return std::nullopt;
  const HourlyForecast track = make_hourly(quantity, *run->cycle, std::min(run->arrived, context.now), forecast);
  const Series buoy =
      measured_series(context, station, quantity, context.up_to_now({*run->cycle - 1h, forecast.back().time}));
  CorrectedForecast outlook =
      correct_forecast(quantity, track, forecast, buoy, error_history(context, station, model, quantity), context.now);
  outlook.model = model;
  add_ensemble_band(context, *run, outlook);
  return outlook;
}

std::vector<ModelStatus> model_statuses(const QueryContext& context, const Station& station) {
  std::vector<ModelStatus> statuses;
  for (const std::string& name : models_of(context, station)) {
    const store::ModelKey key{station.key, name};
    const auto run = store::newest_run(context.database, key, context.now);
    statuses.push_back({name, run, run && is_stale_cycle(*run->cycle, context.now),
                        store::find_run(context.database, key, std::nullopt).has_value()});
  }
  return statuses;
}

}  // namespace buoyd
