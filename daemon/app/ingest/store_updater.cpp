#include "app/ingest/store_updater.h"

#include <utility>
#include <algorithm>

#include "app/ingest/startup.h"
#include "app/ingest/stations.h"
#include "store/changes.h"
#include "store/schema.h"

namespace buoyd {
namespace {

using Durability = store::Transaction::Durability;

/// What a power cut takes of records and history is fetched again: a receipt for history does wait for the disk.
Durability durability_of(const Update& update) {
  const bool fetched_again = update.cause == Update::Cause::live_measurements || update.cause == Update::Cause::history;
  return fetched_again ? Durability::relaxed : Durability::full;
}

}  // namespace

StoreUpdater::StoreUpdater(const Config& config, const Clock& clock, Role role)
    : config_(config), clock_(clock), database_(config.database, store::Database::Access::write) {
  const QueryContext context{database_, config, clock.now()};
  {
    store::Transaction transaction(database_);
    for (const StationConfig& station : config.stations)
      register_station(database_, config, station.id, {}, context.now);
    if (role == Role::daemon) drop_obsolete_alerts(context);
    last_change_seen_ = store::newest_change(database_);
    data_version_ = database_.data_version();
    transaction.commit();
  }
  // An upgrade also leaves work at stations that the config does not list.
  for (store::Station& station : store::all_stations(database_)) finish_recomputing(database_, station);
}

void StoreUpdater::read(const std::function<void(const QueryContext&)>& ask) {
  // If `ask` throws, its connection is closed, and a later read opens another.
  std::list<store::Database> reader;
  std::unique_lock lock(readers_mutex_);
  if (!idle_readers_.empty()) reader.splice(reader.begin(), idle_readers_, idle_readers_.begin());
  lock.unlock();
  if (reader.empty()) reader.emplace_back(config_.database, store::Database::Access::read);
  {
    const store::Snapshot snapshot(reader.front());
    ask({reader.front(), config_, clock_.now(), error_histories_.get()});
  }
  lock.lock();
  idle_readers_.splice(idle_readers_.begin(), reader);
}

StoreUpdater::Decision StoreUpdater::decide(const Decide& decide_update) {
  Decision decision{{}, writes_};
  read([&](const QueryContext& context) { decision.update = decide_update(context, watch_list_); });
  return decision;
}

bool StoreUpdater::write(const Decision& decision) {
  const Update& update = decision.update;
  {
    store::Transaction transaction(database_, durability_of(update));
    notice_other_programs();
    if (is_out_of_date(decision)) return false;
    commit(transaction, update);
  }
  // Records need not wait for the disk, but their messages must.
  if (durability_of(update) == Durability::relaxed && !update.reviews.empty() && store::any_pending(database_))
    store::flush_to_disk(database_);
  return true;
}

Update StoreUpdater::decide_and_write(const Decide& decide_update) {
  store::Transaction transaction(database_);
  notice_other_programs();
  Update update = decide_update({database_, config_, clock_.now(), error_histories_.get()}, watch_list_);
  commit(transaction, update);
  return update;
}

void StoreUpdater::notice_other_programs() {
  const std::int64_t version = database_.data_version();
  if (version == data_version_) return;
  for (const store::Change& change : store::changes_after(database_, last_change_seen_)) {
    if (change.is_of_data()) watch_list_.note_unreviewed_data(change.station);
    last_change_seen_ = change.id;
  }
  data_version_ = version;
  last_write_by_others_ = ++writes_;
}

bool StoreUpdater::is_out_of_date(const Decision& decision) {
  const auto written_since = [&](const std::string& id) { return last_write_to_[id] > decision.writes_seen; };
  if (last_write_by_others_ > decision.writes_seen || std::ranges::any_of(decision.update.stations, written_since))
    return true;
  // Names and positions from the providers' lists are not written as updates.
  const auto& plan = decision.update.measurements;
  return plan && plan->changes_site() &&
         store::find_station(database_, plan->station.id).value().site != plan->stored_site;
}

void StoreUpdater::commit(store::Transaction& transaction, const Update& update) {
  save_update(database_, update);
  const std::int64_t own_changes = store::newest_change(database_);
  transaction.commit();
  last_change_seen_ = own_changes;
  log_update(update);
  remember_update(watch_list_, update);
  // Counted last, so that a decision which sees the count also sees all that it stands for.
  const std::uint64_t count = ++writes_;
  for (const std::string& id : update.stations) last_write_to_[id] = count;
}

void StoreUpdater::prove_writable() {
  store::Transaction transaction(database_, Durability::relaxed);
  store::set_property(database_, "alive", format_time(clock_.now()));
  transaction.commit();
}

}  // namespace buoyd
