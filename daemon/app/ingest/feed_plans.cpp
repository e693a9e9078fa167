#include "app/ingest/feed_plans.h"

#include <any>
#include <map>

namespace buoyd {
namespace {

/// Archives grow by the month, so a daily look closes any gap soon enough.
constexpr Duration history_interval = 24h;

/// Plans live feeds, or for a given period, feeds of history.
class FeedPlanner {
 public:
  explicit FeedPlanner(const Config& config) : config_(config) {}

  void add_measurements(const StationConfig& station, std::optional<Period> past) {
    if (const Source* own = source_of(station.id))
      add(station, own->name, *own, own->stations->feeds(station.id.code), past, {});
    for (const FeedConfig& feed : station.feeds) add(station, feed.name, *feed.source, feed.feeds, past, {});
  }

  void add_model(const StationConfig& station, const ModelConfig& model, std::optional<Period> past) {
    add(station, "model " + model.name, *model.source, model.feeds, past, model);
  }

  std::vector<FeedPlan> finish() { return std::move(plans_); }

 private:
  void add(const StationConfig& station, const std::string& name, const Source& source, const FeedFactory& factory,
           std::optional<Period> past, const std::optional<ModelConfig>& model) {
    if (past ? !factory.history : !factory.live) return;
    const auto configured = config_.sources.find(source.name);
    const SourceConfig& server = configured == config_.sources.end() ? source.defaults : configured->second;
    const FeedContext context{server, shared_[source.name], model && model->bulletins_only};
    plans_.push_back({.station = station.id.text(),
                      .name = past ? name + " history" : name,
                      .feed = past ? factory.history(context, *past) : factory.live(context),
                      .interval = past ? history_interval : factory.poll.value_or(server.poll),
                      .timeout = server.timeout,
                      .model = model,
                      .history = past.has_value()});
  }

  const Config& config_;
  std::map<std::string, std::any> shared_;
  std::vector<FeedPlan> plans_;
};

}  // namespace

std::vector<FeedPlan> live_feeds(const Config& config) {
  FeedPlanner planner(config);
  for (const StationConfig& station : config.stations) planner.add_measurements(station, {});
  for (const StationConfig& station : config.stations) {
    for (const ModelConfig& model : station.models) planner.add_model(station, model, {});
  }
  return planner.finish();
}

std::vector<FeedPlan> history_feeds(const Config& config, Time now, Time until) {
  FeedPlanner planner(config);
  for (const StationConfig& station : config.stations) {
    if (station.since) planner.add_measurements(station, Period{station.since->at(now), until});
    for (const ModelConfig& model : station.models) {
      if (model.since) planner.add_model(station, model, Period{model.since->at(now), until});
    }
  }
  return planner.finish();
}

}  // namespace buoyd
