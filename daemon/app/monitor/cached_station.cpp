#include "app/monitor/cached_station.h"

#include <utility>
#include <algorithm>

#include "app/monitor/status_document.h"
#include "app/monitor/status_expiry.h"
#include "store/alert_states.h"

namespace buoyd {
namespace {

/// A fast logger or a long import changes its station's figures every second. Past these rates, computing them for
/// each request is cheaper.
constexpr int most_restorations = 60;
constexpr int most_extensions = 12;
constexpr Duration counted_over = 10min;

}  // namespace

bool CachedStation::Allowance::take_one_of(int most, Time now) {
  if (abs(now - counting_since) >= counted_over) *this = {now, 0};
  if (used == most) return false;
  ++used;
  return true;
}

CachedStation::CachedStation(Station station, std::vector<Station> same_buoy)
    : station_(std::move(station)), same_buoy_(std::move(same_buoy)) {}

CachedStation::Figures CachedStation::compute(const QueryContext& context) const {
  StationStatus status = station_status(context, station_, same_buoy_, context.config.rolling);
  status.feeds.clear();
  status.alerts.clear();
  return {context.now, status_expiry(context, status), StatusText(context, status),
          station_.watched ? figure_metrics(context, status) : MetricLines{}};
}

void CachedStation::drop_expired_figures(Time now) {
  // The last stays, to tell figures that expired from figures that new data made wrong.
  while (figures_.size() > 1 && figures_.front().expiry <= now) figures_.erase(figures_.begin());
}

bool CachedStation::update_figures(const QueryContext& context) {
  drop_expired_figures(context.now);
  if (has_figures() && figures_.front().from <= context.now && context.now < figures_.front().expiry) return false;
  figures_.clear();
  figures_.push_back(compute(context));
  return true;
}

bool CachedStation::restore_figures(const QueryContext& context) {
  return !has_figures() && restorations_.take_one_of(most_restorations, context.now) && update_figures(context);
}

bool CachedStation::extend_figures(const QueryContext& context, Time until) {
  drop_expired_figures(context.now);
  if (!has_figures() || figures_.back().expiry > until) return false;
  if (!extensions_.take_one_of(most_extensions, context.now)) return false;

  Figures& last = figures_.back();
  Figures next = compute({context.database, context.config, std::max(last.expiry, context.now)});
  if (next.from == last.expiry && next.json == last.json && next.metrics == last.metrics) {
    last.expiry = next.expiry;
  } else {
    figures_.push_back(std::move(next));
  }
  return true;
}

void CachedStation::update_feeds_and_alerts(const QueryContext& context, std::int64_t store_version) {
  if (store_version_ == store_version) return;
  auto feeds = store::load_feeds(context.database, station_.id);
  auto states = store::load_alert_states(context.database, station_.key);
  // It changes with every record, and is not shown.
  for (auto& [rule, state] : states) state.evaluated.reset();
  const bool feeds_changed = !store_version_ || feeds != feeds_;
  const bool alerts_changed = !store_version_ || states != alert_states_;
  store_version_ = store_version;
  feeds_ = std::move(feeds);
  alert_states_ = std::move(states);
  if (feeds_changed) feeds_json_ = dump(feeds_json(feeds_));
  if (alerts_changed) alerts_json_ = dump(active_alerts_json(alert_statuses(context, station_)));
  if (feeds_changed || alerts_changed)
    feed_and_alert_metrics_ = feed_and_alert_metrics(station_.id, feeds_, alert_states_);
}

void CachedStation::append_json(std::string& out, Time now) const {
  figures_.at(0).json.append_to(out, now, feeds_json_, alerts_json_);
}

std::size_t CachedStation::most_json_bytes() const {
  return figures_.at(0).json.most_bytes() + feeds_json_.size() + alerts_json_.size();
}

void CachedStation::add_metrics(std::vector<const MetricLines*>& parts) const {
  parts.push_back(&figures_.at(0).metrics);
  parts.push_back(&feed_and_alert_metrics_);
}

}  // namespace buoyd
