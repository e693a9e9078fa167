#include "app/ingest/update.h"

#include "app/monitor/data_stream.h"

namespace buoyd {
namespace {

constexpr ReviewTrigger on_new_data{true, {}, true};

StationReview review_station(const QueryContext& context, const Station& station, const ReviewTrigger& trigger,
                             std::optional<Period> windows_settled = {}) {
  StationReview review{station.id, context.now, review_alerts(context, station, trigger)};
  if (!trigger.caught_up) return review;
  if (!trigger.new_data && windows_settled && windows_settled->contains(context.now)) {
    review.windows_settled = windows_settled;
    return review;
  }
  review.windows = review_station_windows(context, station);
  review.windows_settled = Period{context.now, review.windows.next_review - 1s};
  return review;
}

}  // namespace

bool Update::is_empty() const {
  const bool stores_measurements = measurements && (measurements->changes_rows() || measurements->changes_site());
  // A forecast that brings nothing new is still the occasion to thin old ones.
  return !stores_measurements && !forecast && held.released.empty() && reviews.empty();
}

Update decide_on_measurements(const QueryContext& context, const WatchList& watch_list, const std::string& station_id,
                              const DerivedBatch& prepared, Arrival arrival) {
  Update update{arrival == Arrival::live ? Update::Cause::live_measurements : Update::Cause::history, {station_id}};
  Station station = station_named(context, station_id);
  const IngestPlan& plan = update.measurements.emplace(plan_ingest(context.database, station, prepared));
  if (arrival != Arrival::live || !plan.result.earliest_change) return update;

  station.site = plan.station.site;
  const store::Overlay overlay(context.database, plan.changes);
  const ReviewTrigger trigger{true, plan.result.earliest_change, watch_list.of(station_id).watched};
  if (!plan.changes.states && !plan.changes.reports) {
    // A device's power may come each minute, and changes no window.
    update.reviews.push_back({station.id,
                              context.now,
                              review_alerts(context, station, trigger),
                              {},
                              power_messages(context, station, plan.changes.power.value().saved),
                              watch_list.of(station_id).windows_settled});
    return update;
  }
  update.reviews.push_back(review_station(context, station, trigger));
  update.reviews.back().data = data_messages(context, station, plan.result.changed_states);
  for (const StationConfig& other : context.config.stations) {
    if (other.wind_from != station_id) continue;
    const std::string& id = update.stations.emplace_back(other.id.text());
    if (watch_list.of(id).watched)
      update.reviews.push_back(review_station(context, station_named(context, id), on_new_data));
  }
  return update;
}

Update decide_on_forecast(const QueryContext& context, const std::string& station_id, const std::string& model,
                          const Batch& prepared, Arrival arrival) {
  Update update{arrival == Arrival::live ? Update::Cause::live_forecast : Update::Cause::history, {station_id}};
  update.forecast = plan_forecast(context.database, station_named(context, station_id), model, prepared, context.now);
  update.thin_forecasts_before = context.now - context.config.thin_forecasts_after;
  return update;
}

Update decide_after_forecast(const QueryContext& context, const WatchList& watch_list, const std::string& station_id) {
  Update update{Update::Cause::forecast_stored, {station_id}};
  if (watch_list.of(station_id).watched)
    update.reviews.push_back(review_station(context, station_named(context, station_id), on_new_data));
  return update;
}

Update decide_on_held_messages(const QueryContext& context) {
  Update update;
  update.held = review_held_messages(context);
  for (const Message& message : update.held.released) update.stations.push_back(message.station);
  return update;
}

Update decide_on_time(const QueryContext& context, const WatchList& watch_list,
                      std::span<const std::string> station_ids) {
  Update update;
  for (const std::string& id : station_ids) {
    const WatchState state = watch_list.of(id);
    if (!state.watched) continue;
    update.stations.push_back(id);
    const bool judge_data = state.has_unreviewed_data || context.now < state.reviewed;
    update.reviews.push_back(
        review_station(context, station_named(context, id), {judge_data, {}, true}, state.windows_settled));
  }
  return update;
}

void save_update(store::Database& database, const Update& update) {
  if (update.measurements) save_ingest(database, *update.measurements);
  if (update.forecast) {
    save_forecast(database, *update.forecast);
    store::thin_forecasts(database, update.forecast->model, update.thin_forecasts_before);
  }
  save_held_messages(database, update.held);
  for (const StationReview& review : update.reviews) {
    save_alerts(database, review.alerts);
    save_windows(database, review.windows);
    save_messages(database, review.data);
  }
}

void log_update(const Update& update) {
  log_messages(update.held.messages);
  for (const StationReview& review : update.reviews) {
    log_messages(review.alerts.messages);
    log_messages(review.windows.messages);
  }
}

void remember_update(WatchList& watch_list, const Update& update) {
  const bool stored_history =
      update.cause == Update::Cause::history && update.measurements && update.measurements->result.earliest_change;
  if (stored_history || (update.forecast && !update.forecast->records.empty()))
    watch_list.note_unreviewed_data(update.stations.front());
  for (const StationReview& review : update.reviews) {
    watch_list.change(review.station_id, [&](WatchState& state) {
      state.windows_settled = review.windows_settled;
      state.reviewed = review.time;
      if (update.cause == Update::Cause::time) state.has_unreviewed_data = false;
    });
  }
}

}  // namespace buoyd
