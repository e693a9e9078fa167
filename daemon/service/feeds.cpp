#include "service/feeds.h"

#include "cdip/mop_feed.h"
#include "cdip/realtime_feed.h"
#include "files/model_runs.h"
#include "models/noaa_feed.h"
#include "models/open_meteo.h"
#include "ndbc/realtime_feed.h"

namespace buoyd {
namespace {

struct BuoyProvider {
  std::string_view name;
  std::unique_ptr<Feed> (*realtime)(const std::string& root_url, const std::string& station);
};

constexpr std::array buoy_providers{BuoyProvider{"ndbc", &ndbc::realtime_feed},
                                    BuoyProvider{"cdip", &cdip::realtime_feed}};

/// What a model's feed is made from.
struct Makings {
  const ModelConfig& model;
  const SourceConfig& source;
  const std::shared_ptr<models::BulletinTars>& tars;

  [[nodiscard]] models::NoaaPoint noaa_point() const {
    return {source.url, model.source == "gefswave", model.reading.hints.point, tars};
  }
};

struct ModelProvider {
  std::string_view name;
  std::string_view source;  ///< Its `[source.*]`; empty if the model's own keys say where and how often.
  std::unique_ptr<Feed> (*live)(const Makings&);
};

constexpr std::array model_providers{
    ModelProvider{"gfswave", "gfswave", [](const Makings& m) { return models::noaa_feed(m.noaa_point()); }},
    ModelProvider{"gefswave", "gefswave", [](const Makings& m) { return models::noaa_feed(m.noaa_point()); }},
    ModelProvider{"mop", "cdip",
                  [](const Makings& m) { return cdip::mop_feed(m.source.url, m.model.reading.hints.point); }},
    ModelProvider{"openmeteo", "openmeteo",
                  [](const Makings& m) {
                    return models::open_meteo_feed(
                        {m.source.url, m.source.api_key, m.model.reading.open_meteo_model, m.model.reading.hints.near});
                  }},
    ModelProvider{"folder", "", [](const Makings& m) { return folder_feed(m.model); }},
    ModelProvider{"url", "", [](const Makings& m) { return url_feed(m.model); }},
};

class Planner {
 public:
  explicit Planner(const Config& config) : config_(config) {}

  void add_buoy(const StationConfig& station) {
    for (const BuoyProvider& provider : buoy_providers) {
      if (provider.name != station.id.provider) continue;
      const SourceConfig& source = config_.sources.at(station.id.provider);
      plans_.push_back({station.id.text(), station.id.provider, provider.realtime(source.url, station.id.code),
                        source.poll, source.timeout});
    }
  }

  void add_model(const StationConfig& station, const ModelConfig& model) {
    for (const ModelProvider& provider : model_providers) {
      if (provider.name != model.source) continue;
      const SourceConfig source = provider.source.empty() ? SourceConfig{"", model.poll, 5min, ""}
                                                          : config_.sources.at(std::string(provider.source));
      auto& tars = tars_[model.source];
      if (!tars) tars = std::make_shared<models::BulletinTars>();
      plans_.push_back({station.id.text(), "model " + model.name, provider.live({model, source, tars}), source.poll,
                        source.timeout, model});
    }
  }

  std::vector<FeedPlan> finish() { return std::move(plans_); }

 private:
  const Config& config_;
  std::map<std::string, std::shared_ptr<models::BulletinTars>> tars_;
  std::vector<FeedPlan> plans_;
};

}  // namespace

std::vector<FeedPlan> live_feeds(const Config& config) {
  Planner planner(config);
  for (const StationConfig& station : config.stations) planner.add_buoy(station);
  for (const StationConfig& station : config.stations) {
    for (const ModelConfig& model : station.models) planner.add_model(station, model);
  }
  return planner.finish();
}

}  // namespace buoyd
