#include "service/recorder.h"

#include "service/forecast_ingest.h"
#include "service/stations.h"
#include "store/changes.h"

namespace buoyd {

Recorder::Recorder(const Config& config, Time now)
    : config_(config), database_(config.database, store::Database::Access::write) {
  std::vector<store::Station> stations;
  {
    store::Transaction transaction(database_);
    for (const StationConfig& station : config.stations)
      stations.push_back(register_station(database_, config, station.id, {}, now));
    const Scope scope{database_, config, now};
    for (const Station& station : known_stations(scope)) {
      if (station.watched) drop_obsolete_alert_states(scope, station);
    }
    last_change_seen_ = store::newest_change(database_);
    transaction.commit();
  }
  for (store::Station& station : stations) finish_recomputing(database_, station);
}

void Recorder::review_station(const Scope& scope, const Station& station, const Occasion& occasion) {
  review_alerts(scope, station, occasion);
}

Ingested Recorder::take(const std::string& station_id, Prepared prepared, bool live, Time now) {
  store::Transaction transaction(database_);
  notice_changes();
  const Scope scope{database_, config_, now, &memory_};
  Station station = station_named(scope, station_id);
  Ingested result = ingest(database_, station, std::move(prepared));
  if (live && result.earliest_change) {
    Occasion occasion{true, result.earliest_change, watched_.contains(station_id)};
    review_station(scope, station, occasion);
    for (const StationConfig& other : config_.stations) {
      if (other.wind_from != station_id || !watched_.contains(other.id.text())) continue;
      review_station(scope, station_named(scope, other.id.text()), {true, {}, true});
    }
  }
  const auto own_changes = store::newest_change(database_);
  transaction.commit();
  if (live) last_change_seen_ = own_changes;
  return result;
}

IngestCounts Recorder::take_forecast(const std::string& station_id, const std::string& model, Batch batch, bool live,
                                     Time now) {
  store::Transaction transaction(database_);
  const Scope scope{database_, config_, now, &memory_};
  const Station station = station_named(scope, station_id);
  const IngestCounts counts = ingest_forecast(database_, station, model, std::move(batch), now);
  store::thin_forecasts(database_, {station.key, model}, now - config_.thin_forecasts_after);
  if (live && counts.added + counts.revised > 0 && watched_.contains(station_id))
    review_station(scope, station, {true, {}, true});
  transaction.commit();
  return counts;
}

void Recorder::notice_changes() {
  for (const store::Change& change : store::changes_after(database_, last_change_seen_)) {
    if (change.kind != "message" && change.kind != "feed") unreviewed_.insert(change.station);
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
  const Scope scope{database_, config_, now, &memory_};
  for (const std::string& id : station_ids) {
    if (watched_.contains(id)) review_station(scope, station_named(scope, id), {unreviewed_.contains(id), {}, true});
  }
  transaction.commit();
  for (const std::string& id : station_ids) unreviewed_.erase(id);
}

void Recorder::save(const store::FeedStatus& status) {
  store::Transaction transaction(database_, store::Transaction::Durability::relaxed);
  store::save_feed(database_, status);
  if (status.last_error_time == status.last_try) store::note_change(database_, "feed", status.station);
  transaction.commit();
}

}  // namespace buoyd
