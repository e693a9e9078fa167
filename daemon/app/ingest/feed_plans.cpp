#include "app/ingest/feed_plans.h"

#include "app/ingest/model_runs.h"
#include "formats/open_meteo.h"
#include "sources/cdip/history_feed.h"
#include "sources/cdip/mop_feed.h"
#include "sources/cdip/realtime_feed.h"
#include "sources/coops.h"
#include "sources/gfswave/feeds.h"
#include "sources/ndbc/history_feed.h"
#include "sources/ndbc/realtime_feed.h"

namespace buoyd {
namespace {

struct BuoyProvider {
  std::string_view name;
  std::unique_ptr<Feed> (*realtime)(const std::string& root_url, const std::string& station);
  std::unique_ptr<Feed> (*history)(const std::string& root_url, const std::string& station, Period wanted);
};

constexpr std::array buoy_providers{BuoyProvider{"ndbc", &ndbc::realtime_feed, &ndbc::history_feed},
                                    BuoyProvider{"cdip", &cdip::realtime_feed, &cdip::history_feed}};

/// What a model's feed is made from.
struct SourceSettings {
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
  std::unique_ptr<Feed> (*live)(const SourceSettings&);
  std::unique_ptr<Feed> (*history)(const SourceSettings&, Period wanted) = nullptr;
};

std::unique_ptr<Feed> noaa_live(const SourceSettings& m) {
  return models::noaa_feed(m.noaa_point());
}
std::unique_ptr<Feed> noaa_history(const SourceSettings& m, Period wanted) {
  return models::noaa_history_feed(m.noaa_point(), wanted);
}

constexpr std::array model_providers{
    ModelProvider{"gfswave", "gfswave", &noaa_live, &noaa_history},
    ModelProvider{"gefswave", "gefswave", &noaa_live, &noaa_history},
    ModelProvider{"mop", "cdip",
                  [](const SourceSettings& m) { return cdip::mop_feed(m.source.url, m.model.reading.hints.point); },
                  [](const SourceSettings& m, Period wanted) {
                    return cdip::mop_history_feed(m.source.url, m.model.reading.hints.point, wanted);
                  }},
    ModelProvider{"openmeteo", "openmeteo",
                  [](const SourceSettings& m) {
                    return models::open_meteo_feed(
                        {m.source.url, m.source.api_key, m.model.reading.open_meteo_model, m.model.reading.hints.near});
                  }},
    ModelProvider{"folder", "", [](const SourceSettings& m) { return folder_feed(m.model); }},
    ModelProvider{"url", "", [](const SourceSettings& m) { return url_feed(m.model); }},
};

/// Archives grow by the month, so a daily look closes any gap soon enough.
constexpr Duration history_interval = 24h;

/// Plans live feeds, or for a given period, feeds of history.
class Planner {
 public:
  explicit Planner(const Config& config) : config_(config) {}

  void add_buoy(const StationConfig& station, std::optional<Period> past) {
    for (const BuoyProvider& provider : buoy_providers) {
      if (provider.name != station.id.provider) continue;
      const SourceConfig& source = config_.sources.at(station.id.provider);
      auto feed =
          past ? provider.history(source.url, station.id.code, *past) : provider.realtime(source.url, station.id.code);
      add({station.id.text(), station.id.provider, std::move(feed), source.poll, source.timeout}, past.has_value());
    }
    if (station.tide_gauge.empty()) return;
    const SourceConfig& source = config_.sources.at("coops");
    const coops::Gauge gauge{source.url, station.tide_gauge, station.tide_datum};
    auto feed = past ? coops::history_feed(gauge, *past) : coops::live_feed(gauge);
    add({station.id.text(), "coops", std::move(feed), source.poll, source.timeout}, past.has_value());
  }

  void add_model(const StationConfig& station, const ModelConfig& model, std::optional<Period> past) {
    for (const ModelProvider& provider : model_providers) {
      if (provider.name != model.source || (past && provider.history == nullptr)) continue;
      const SourceConfig source = provider.source.empty() ? SourceConfig{"", model.poll, 5min, ""}
                                                          : config_.sources.at(std::string(provider.source));
      auto& tars = tars_[model.source];
      if (!tars) tars = std::make_shared<models::BulletinTars>();
      const SourceSettings settings{model, source, tars};
      auto feed = past ? provider.history(settings, *past) : provider.live(settings);
      add({station.id.text(), "model " + model.name, std::move(feed), source.poll, source.timeout, model},
          past.has_value());
    }
  }

  std::vector<FeedPlan> finish() { return std::move(plans_); }

 private:
  void add(FeedPlan plan, bool history) {
    if (history) {
      plan.name += " history";
      plan.interval = history_interval;
      plan.history = true;
    }
    plans_.push_back(std::move(plan));
  }

  const Config& config_;
  std::map<std::string, std::shared_ptr<models::BulletinTars>> tars_;
  std::vector<FeedPlan> plans_;
};

}  // namespace

std::vector<FeedPlan> live_feeds(const Config& config) {
  Planner planner(config);
  for (const StationConfig& station : config.stations) planner.add_buoy(station, {});
  for (const StationConfig& station : config.stations) {
    for (const ModelConfig& model : station.models) planner.add_model(station, model, {});
  }
  return planner.finish();
}

std::vector<FeedPlan> history_feeds(const Config& config, Time now, Time until) {
  Planner planner(config);
  for (const StationConfig& station : config.stations) {
    if (station.since) planner.add_buoy(station, Period{station.since->at(now), until});
    for (const ModelConfig& model : station.models) {
      if (model.since) planner.add_model(station, model, Period{model.since->at(now), until});
    }
  }
  return planner.finish();
}

bool has_archive(std::string_view model_source) {
  const auto* provider = std::ranges::find(model_providers, model_source, &ModelProvider::name);
  return provider != model_providers.end() && provider->history != nullptr;
}

}  // namespace buoyd
