#include "app/forecast/forecasts.h"

#include "app/common/observations.h"
#include "app/forecast/models.h"

namespace buoyd {

namespace {

/// These days' records are read each time, since they are still coming and being revised.
constexpr Days unsettled_days{3};
/// An archive takes megabytes, and one that only a chart asked for may not be wanted again.
constexpr Duration kept_unused = 24h;

/// An estimated Te or J can be a third out, so no window and no correction may rest on one. H1/3 is near enough to Hm0.
bool is_too_rough_to_plan_on(Quantity quantity, bool estimated) {
  return estimated && quantity != Quantity::hm0_m;
}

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
    Series values = store::load_run_values(context.database, run, quantity_);
    std::erase_if(values, [&](const Point& point) { return is_too_rough_to_plan_on(quantity_, point.estimated); });
    cycles.push_back(std::make_shared<const HourlyForecast>(make_hourly(quantity_, *run.cycle, run.arrived, values)));
    current[run.key] = {run.revision, cycles.back()};
  }
  runs_ = std::move(current);
  archive_.set_cycles(std::move(cycles));
}

void StoredArchive::refresh_buoy(const QueryContext& context, const Station& station) {
  if (archive_.cycles().empty()) return;
  const Time first = day_start(archive_.cycles().front()->cycle) - Days{1};
  const Time unsettled = std::max<Time>(first, day_start(context.now) - unsettled_days);
  const Condition reading{{Term{Term::Kind::value, quantity_, {}, {}}}};
  Time from = std::min(unsettled, settled_to_);
  for (const Quantity quantity : quantities_needed(reading)) {
    auto days = store::load_days(context.database, measuring_station(context, station, quantity), quantity,
                                 {first, unsettled - 1s});
    const auto same = [](const store::DayTally& a, const store::DayTally& b) {
      return a.time == b.time && a.tally == b.tally;
    };
    auto& before = settled_days_[quantity];
    const auto [new_day, old_day] = std::ranges::mismatch(days, before, same);
    if (new_day != days.end()) from = std::min(from, new_day->time);
    if (old_day != before.end()) from = std::min(from, old_day->time);
    before = std::move(days);
  }
  settled_to_ = unsettled;
  from = std::max(from, first);

  // As a rule reads them: the station's reported figure stands in where there is no spectrum.
  const Observations observations = load_observations(context, station, reading, {from, context.now});
  buoy_.resize(slice(buoy_, {earliest_time, from - 1s}).size());
  for (const Time time : observations.instants(reading, {from, context.now})) {
    if (const auto value = observations.read(reading.front().term, time))
      buoy_.push_back({time, value->value, 1h, value->suspect || is_too_rough_to_plan_on(quantity_, value->estimated)});
  }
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
