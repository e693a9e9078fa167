#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "base/geometry.h"
#include "data/station.h"
#include "formats/common/options.h"
#include "rules/alert.h"
#include "sinks/sink.h"
#include "sources/station_ids.h"
#include "text/zone.h"
#include "validation/classes.h"
#include "windows/activity.h"

namespace buoyd {

/// Names that something is limited to. Empty means all.
struct Selection {
  std::vector<std::string> names;

  [[nodiscard]] bool includes(std::string_view name) const;
};

/// Where history is to begin: at a date, or a span before now.
struct Since {
  Time time = earliest_time;
  std::optional<Duration> span{};

  [[nodiscard]] Time at(Time now) const { return span ? day_start(now - *span) : time; }
};

struct ModelConfig : ModelSettings {
  const Source* source = nullptr;
  FeedFactory feeds;
  std::optional<Since> since;
};

/// The model that a source offers under this name with no entry in the config, if one does.
[[nodiscard]] std::optional<ModelConfig> built_in_model(const std::string& name);

/// Measurements that a station takes from a source other than its provider.
struct FeedConfig : FeedSettings {
  std::string name;  ///< Unique within the station, like `folder scada`.
  const Source* source = nullptr;
  FeedFactory feeds;
};

/// Throws UsageError for a name that a condition could not spell.
void check_model_name(const std::string& name);

struct StationConfig {
  StationId id;
  std::string name;
  std::optional<Position> position;
  StationSettings settings;
  std::string wind_from;
  std::string region;
  std::vector<ModelConfig> models;
  std::optional<Zone> zone;
  std::optional<Since> since;
  std::vector<FeedConfig> feeds;
  double watch_radius_m = 0;  ///< 0: worked out from the depth.

  /// It has a provider, or a `[[station.feed]]` that is not a power log.
  [[nodiscard]] bool expects_sea_states() const;
};

struct Routing {
  Selection stations;
  Selection sinks;
};

struct AlertConfig {
  Rule rule;
  Routing routing;
  Duration remind{};  ///< 0: never.
};

struct ActivityConfig {
  Activity activity;
  Routing routing;
  Severity severity = Severity::warning;
  std::optional<Duration> digest{};  ///< The local time of day for a daily list of the next three days.
};

struct SinkConfig {
  std::string name;
  const sinks::SinkType* type = nullptr;
  sinks::Settings settings;
  Selection rules;
  Selection stations;
  Severity min_severity = Severity::info;
};

struct WebConfig {
  std::string host = "127.0.0.1";
  int port = 8460;
  std::string token;
  bool is_public = false;
  std::vector<std::string> hosts;  ///< Further names that the Host header may give.
  std::string url;                 ///< Where people reach the dashboard, for links in messages.
};

struct Config {
  std::filesystem::path file;  ///< Empty if there is none.
  std::filesystem::path database = "buoyd.db";
  WebConfig web;
  std::string contact;
  Zone zone;
  std::vector<Duration> rolling{3h, 24h, Days{7}, Days{30}, Days{365}};
  std::map<std::string, SourceConfig> sources = default_sources();
  Duration thin_forecasts_after = Days{120};
  std::size_t min_pairs = 48;
  std::array<ClassLimits, 3> classes = default_class_limits();
  std::vector<StationConfig> stations;
  std::vector<AlertConfig> alerts;
  std::vector<ActivityConfig> activities;
  std::vector<SinkConfig> sinks;
  std::string heartbeat_url;
  Duration heartbeat_every = 5min;

  [[nodiscard]] static std::map<std::string, SourceConfig> default_sources();
  [[nodiscard]] const StationConfig* find_station(std::string_view id) const;
  /// The station's entry, or a plain one for a station that is not in the config.
  [[nodiscard]] StationConfig station_or_default(std::string_view id) const;
  [[nodiscard]] const Zone& zone_of(const StationConfig& station) const { return station.zone ? *station.zone : zone; }
  [[nodiscard]] std::string user_agent() const;
};

/// Throws a UsageError with file, line and remedy.
[[nodiscard]] Config load_config(const std::filesystem::path& file);
[[nodiscard]] Config parse_config(const std::string& text, const std::filesystem::path& file);

/// `HOST:PORT`. Throws UsageError, also for an address beyond loopback that is neither guarded nor declared public.
void set_listen_address(WebConfig& web, const std::string& address);

}  // namespace buoyd
