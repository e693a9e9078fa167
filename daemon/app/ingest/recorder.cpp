#include "app/ingest/recorder.h"

#include "app/common/publish.h"
#include "app/ingest/forecast_ingest.h"
#include "app/ingest/stations.h"
#include "app/monitor/data_stream.h"
#include "app/windows/announce.h"
#include "store/changes.h"
#include "store/outbox.h"
#include "store/schema.h"

namespace buoyd {
namespace {

using Durability = store::Transaction::Durability;

}  // namespace

Recorder::Recorder(const Config& config, Time now, Role role)
    : config_(config), database_(config.database, store::Database::Access::write) {
  std::vector<store::Station> stations;
  {
    store::Transaction transaction(database_);
    for (const StationConfig& station : config.stations)
      stations.push_back(register_station(database_, config, station.id, {}, now));
    if (role == Role::daemon) drop_obsolete(now);
    last_change_seen_ = store::newest_change(database_);
    transaction.commit();
  }
  for (store::Station& station : stations) finish_recomputing(database_, station);
}

void Recorder::drop_obsolete(Time now) {
  const QueryContext context{database_, config_, now};
  for (const Station& station : known_stations(context)) {
    if (station.watched) drop_obsolete_alert_states(context, station);
  }
  std::vector<std::string> sinks;
  for (const SinkConfig& sink : config_.sinks) {
    sinks.push_back(sink.name);
    if (sink.type->audience != sinks::Audience::mirror) store::set_mirror_error(database_, sink.name, "");
  }
  // A run without a config, such as `run --station`, must not throw away what the site's sinks are owed.
  if (!sinks.empty()) store::drop_deliveries_except(database_, sinks);
}

void Recorder::review_station(const QueryContext& context, const Station& station, const ReviewTrigger& trigger) {
  review_alerts(context, station, trigger);
  const auto settled = windows_settled_.extract(station.id);
  if (!trigger.caught_up) return;
  const bool skip = !trigger.new_data && settled && settled.mapped().contains(context.now);
  windows_settled_[station.id] = skip ? settled.mapped() : Period{context.now, watch_windows(context, station) - 1s};
}

IngestResult Recorder::take(const std::string& station_id, DerivedBatch prepared, bool live, Time now) {
  IngestResult result = store_and_judge(station_id, std::move(prepared), live, now);
  // Records that a power cut takes are fetched again, so only messages need wait for the disk.
  if (live && result.earliest_change && store::any_pending(database_)) store::flush_to_disk(database_);
  return result;
}

IngestResult Recorder::store_and_judge(const std::string& station_id, DerivedBatch prepared, bool live, Time now) {
  store::Transaction transaction(database_, Durability::relaxed);
  notice_changes();
  const QueryContext context{database_, config_, now, &memory_};
  Station station = station_named(context, station_id);
  IngestResult result = ingest(database_, station, std::move(prepared));
  if (live && result.earliest_change) {
    ReviewTrigger trigger{true, result.earliest_change, watched_.contains(station_id)};
    review_station(context, station, trigger);
    stream_data(context, station, result.changed_states);
    for (const StationConfig& other : config_.stations) {
      if (other.wind_from != station_id || !watched_.contains(other.id.text())) continue;
      review_station(context, station_named(context, other.id.text()), {true, {}, true});
    }
  }
  const auto own_changes = store::newest_change(database_);
  transaction.commit();
  if (live) last_change_seen_ = own_changes;
  return result;
}

IngestCounts Recorder::take_forecast(const std::string& station_id, const std::string& model, Batch batch, bool live,
                                     Time now) {
  // History need not wait for the disk: its receipt does, and without a receipt it is fetched again.
  store::Transaction transaction(database_, live ? Durability::full : Durability::relaxed);
  const QueryContext context{database_, config_, now, &memory_};
  const Station station = station_named(context, station_id);
  const IngestCounts counts = ingest_forecast(database_, station, model, std::move(batch), now);
  store::thin_forecasts(database_, {station.key, model}, now - config_.thin_forecasts_after);
  if (live && counts.added + counts.revised > 0 && watched_.contains(station_id))
    review_station(context, station, {true, {}, true});
  transaction.commit();
  return counts;
}

void Recorder::notice_changes() {
  for (const store::Change& change : store::changes_after(database_, last_change_seen_)) {
    if (change.is_of_data()) unreviewed_.insert(change.station);
    last_change_seen_ = change.id;
  }
}

void Recorder::begin_watching(const std::string& station_id, Time now) {
  watched_.insert(station_id);
  unreviewed_.insert(station_id);
  review({&station_id, 1}, now);
}

void Recorder::review(std::span<const std::string> station_ids, Time now) {
  store::Transaction transaction(database_);
  notice_changes();
  const QueryContext context{database_, config_, now, &memory_};
  release_silenced(context);
  try {
    for (const std::string& id : station_ids) {
      if (watched_.contains(id))
        review_station(context, station_named(context, id), {unreviewed_.contains(id), {}, true});
    }
    transaction.commit();
  } catch (...) {
    // What was said of the windows has been rolled back, so the next review must say it again.
    windows_settled_.clear();
    throw;
  }
  for (const std::string& id : station_ids) unreviewed_.erase(id);
}

void Recorder::prove_writable(Time now) {
  store::Transaction transaction(database_, Durability::relaxed);
  store::set_property(database_, "alive", format_time(now));
  transaction.commit();
}

void Recorder::save(const store::FeedStatus& status) {
  store::Transaction transaction(database_, Durability::relaxed);
  store::save_feed(database_, status);
  if (status.last_error_time == status.last_try) store::note_change(database_, "feed", status.station);
  transaction.commit();
}

}  // namespace buoyd
