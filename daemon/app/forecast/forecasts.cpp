#include "app/forecast/forecasts.h"

#include "app/forecast/models.h"

namespace buoyd {

namespace {

/// These days' records are read each time, since they are still coming and being revised.
constexpr Days unsettled_days{3};
/// An archive takes megabytes, and one that only a chart asked for may not be wanted again.
constexpr Duration kept_unused = 24h;

}  // namespace

void StoredArchive::refresh_cycles(const QueryContext& context, const Station& station) {
  std::map<std::int64_t, LoadedRun> current;
  Cycles cycles;
  for (const store::Run& run :
       store::load_runs(context.database, {station.key, model_}, {earliest_time, context.now})) {
    auto known = runs_.extract(run.key);
    // Thinning only takes hours away, and reading the run again would mean learning everything again.
    const bool only_thinned = known && run.thinned && run.revision == known.mapped().revision + 1;
    if (known && (known.mapped().revision == run.revision || only_thinned)) {
      cycles.push_back(current.insert(current.end(), std::move(known))->second.forecast);
      continue;
    }
    const Series values = store::load_run_values(context.database, run, quantity_);
    cycles.push_back(std::make_shared<const HourlyForecast>(make_hourly(quantity_, *run.cycle, run.arrived, values)));
    current[run.key] = {run.revision, cycles.back()};
  }
  runs_ = std::move(current);
  archive_.set_cycles(std::move(cycles));
}

void StoredArchive::refresh_buoy(const QueryContext& context, const Station& station) {
  if (archive_.cycles().empty()) return;
  const auto source = measuring_station(context, station, quantity_);
  // A station without spectra is judged by the height and period that it reports.
  const auto stand_in = reported_counterpart(quantity_);
  const Quantity measured =
      stand_in && !store::days_covered(context.database, source, quantity_) ? *stand_in : quantity_;
  if (std::exchange(measured_, measured) != measured) settled_days_.clear();

  const Time first = day_start(archive_.cycles().front()->cycle) - Days{1};
  const Time unsettled = std::max<Time>(first, day_start(context.now) - unsettled_days);
  auto days = store::load_days(context.database, source, measured, {first, unsettled - 1s});
  const auto same = [](const store::DayTally& a, const store::DayTally& b) {
    return a.time == b.time && a.tally == b.tally;
  };
  const auto changed = std::ranges::mismatch(days, settled_days_, same).in1;
  const Time from = changed == days.begin() ? first : changed[-1].time + Days{1};
  buoy_.resize(changed == days.begin() ? 0 : slice(buoy_, {earliest_time, from - 1s}).size());
  const Series newer = store::load_series(context.database, source, measured, {from, context.now});
  buoy_.insert(buoy_.end(), newer.begin(), newer.end());
  settled_days_ = std::move(days);
  archive_.set_buoy(buoy_);
}

ForecastArchive& StoredArchive::refresh(const QueryContext& context, const Station& station) {
  refresh_cycles(context, station);
  refresh_buoy(context, station);
  return archive_;
}

std::optional<CorrectedForecast> ErrorHistoryCache::newest(const QueryContext& context, const Station& station,
                                                           const std::string& model, Quantity quantity) {
  std::unique_lock finding(mutex_);
  auto& slot = entries_[{station.key, model, quantity}];
  if (!slot) slot = std::make_shared<Entry>(model, quantity);
  const auto entry = slot;
  entry->last_used = context.now;
  std::erase_if(entries_, [&](const auto& each) { return abs(context.now - each.second->last_used) > kept_unused; });
  finding.unlock();

  const std::lock_guard lock(entry->mutex);
  try {
    return entry->archive.refresh(context, station).at(context.now);
  } catch (...) {
    // It may be half refreshed.
    entry->archive = StoredArchive(model, quantity);
    throw;
  }
}

std::optional<CorrectedForecast> corrected_forecast_of(const QueryContext& context, const Station& station,
                                                       const std::string& model, Quantity quantity) {
  const auto run = store::newest_run(context.database, {station.key, model}, context.now);
  if (!run) return std::nullopt;
  if (store::load_run_values(context.database, *run, quantity).empty()) {
    // There is no need to read the model's history for that.
    const CycleFit lacking{quantity,
                           std::make_shared<const HourlyForecast>(HourlyForecast{*run->cycle, run->arrived, {}})};
    return CorrectedForecast(model, std::make_shared<const CycleFit>(lacking), {}, context.now);
  }
  ErrorHistoryCache once;
  return (context.error_histories != nullptr ? *context.error_histories : once)
      .newest(context, station, model, quantity);
}

ModelStatus model_status(const QueryContext& context, const Station& station, const std::string& model) {
  const store::ModelKey key{station.key, model};
  ModelStatus status{model, store::newest_run(context.database, key, context.now), false,
                     store::find_run(context.database, key, std::nullopt).has_value()};
  if (!status.run || context.now <= *status.run->cycle + forecast_stale_after) return status;
  std::vector<Time> cycles;
  for (const store::Run& run :
       store::load_runs(context.database, key, {*status.run->cycle - Days{60}, *status.run->cycle})) {
    if (run.arrived <= context.now) cycles.push_back(*run.cycle);
  }
  status.stale = context.now > stale_time(cycles);
  return status;
}

std::vector<ModelStatus> model_statuses(const QueryContext& context, const Station& station) {
  std::vector<ModelStatus> statuses;
  for (const std::string& name : models_of(context, station)) statuses.push_back(model_status(context, station, name));
  return statuses;
}

}  // namespace buoyd
