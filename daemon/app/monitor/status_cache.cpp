#include "app/monitor/status_cache.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <string_view>

#include "app/monitor/status_document.h"
#include "store/changes.h"

namespace buoyd {

void StatusCache::follow_store(const QueryContext& context) {
  const std::pair writes{database_.data_version(), database_.rows_written()};
  if (std::exchange(writes_seen_, writes) == writes) return;
  ++store_version_;
  if (auto fingerprints = store::station_fingerprints(database_); fingerprints != fingerprints_) {
    fingerprints_ = std::move(fingerprints);
    list_stations(context);
  }
  forget_changed_figures();
}

void StatusCache::list_stations(const QueryContext& context) {
  const auto fingerprint_of = [&](const std::string& id) {
    const auto found = fingerprints_.value().find(id);
    return found == fingerprints_.value().end() ? 0 : found->second;
  };
  const std::vector<Station> stations = known_stations(context);
  std::map<std::string, std::vector<const Station*>> by_wmo_id;
  for (const Station& station : stations) {
    if (const std::string code = wmo_id_of_station(station); !code.empty()) by_wmo_id[code].push_back(&station);
  }
  std::vector<Entry> before = std::exchange(entries_, {});
  std::map<std::string, Entry*> before_by_id;
  for (Entry& entry : before) before_by_id.emplace(entry.cached.station().id, &entry);

  entries_.reserve(stations.size());
  for (const Station& station : stations) {
    std::vector<Station> same_buoy;
    for (const Station* other : by_wmo_id[wmo_id_of_station(station)]) {
      if (other != &station) same_buoy.push_back(*other);
    }
    const Basis basis{fingerprint_of(station.id), fingerprint_of(station.config.wind_from),
                      twin_of(station, same_buoy)};
    Entry* known = before_by_id[station.id];
    if (known != nullptr && known->basis == basis) {
      entries_.push_back(std::move(*known));
    } else {
      entries_.push_back({basis, {station, std::move(same_buoy)}});
    }
  }
}

void StatusCache::forget_changed_figures() {
  const std::int64_t newest = store::newest_change(database_);
  const std::int64_t last_seen = std::exchange(last_change_, newest);
  if (newest == last_seen) return;
  const auto changes = store::changes_after(database_, last_seen);
  // The store keeps only its newest changes.
  const bool some_are_lost = last_seen + std::ssize(changes) != newest;
  std::set<std::string_view> changed;
  for (const store::Change& change : changes) {
    if (change.is_of_data()) changed.insert(change.station);
  }
  for (Entry& entry : entries_) {
    const Station& station = entry.cached.station();
    if (some_are_lost || changed.contains(station.id) || changed.contains(station.config.wind_from))
      entry.cached.forget_figures();
  }
}

void StatusCache::update(CachedStation& cached, const QueryContext& context) {
  if (cached.update_figures(context)) ++computations_;
  cached.update_feeds_and_alerts(context, store_version_);
}

std::string StatusCache::stations_json(Time now, Page page, std::string buffer) {
  const QueryContext context{database_, config_, now};
  follow_store(context);
  const auto rest = std::span(entries_).subspan(std::min(page.offset, entries_.size()));
  const auto shown = rest.first(std::min(page.limit, rest.size()));

  constexpr std::string_view list_opening = R"("stations":[)";
  const std::string frame = dump(status_json(context, {}));
  const std::size_t list = frame.find(list_opening) + list_opening.size();
  std::size_t bytes = frame.size();
  for (Entry& entry : shown) {
    update(entry.cached, context);
    bytes += entry.cached.most_json_bytes() + 1;
  }
  std::string text = std::move(buffer);
  text.clear();
  text.reserve(bytes);
  text.append(frame, 0, list);
  for (const Entry& entry : shown) {
    if (text.size() > list) text += ',';
    entry.cached.append_json(text, now);
  }
  text.append(frame, list);
  return text;
}

std::string StatusCache::metrics(Time now, bool store_writable, std::string buffer) {
  const QueryContext context{database_, config_, now};
  follow_store(context);
  std::vector<const MetricLines*> parts;
  for (Entry& entry : entries_) {
    if (!entry.cached.station().watched) continue;
    update(entry.cached, context);
    entry.cached.add_metrics(parts);
  }
  return joined_metrics(context, store_writable, std::move(parts), std::move(buffer));
}

bool StatusCache::prepare(Time now, const std::function<bool()>& must_stop) {
  const QueryContext context{database_, config_, now};
  follow_store(context);
  // New data comes first, since any request needs it.
  for (Entry& entry : entries_) {
    if (entry.cached.has_figures()) continue;
    if (must_stop()) return false;
    if (!entry.cached.restore_figures(context)) continue;
    ++computations_;
    entry.cached.update_feeds_and_alerts(context, store_version_);
  }
  for (Entry& entry : entries_) {
    while (entry.cached.extend_figures(context, now + lead_time)) {
      ++computations_;
      if (must_stop()) return false;
    }
  }
  return true;
}

}  // namespace buoyd
