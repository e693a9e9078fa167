#pragma once

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "data/directory.h"
#include "data/station.h"
#include "formats/common/options.h"
#include "sources/feed.h"
#include "text/toml_section.h"

/// What a source declares about itself. The rest of the program learns of sources only through this.
namespace buoyd {

/// A source's `[source.NAME]` table.
struct SourceConfig {
  std::string url{};
  Duration poll = 10min;
  Duration timeout = 120s;
  std::map<std::string, std::string> secrets{};  ///< One for each of its `secret_keys`; empty if unset.
};

struct FeedContext {
  /// For a source whose entries each give their own URL, the `url` here is empty, unless the demo has put its own
  /// server in place of them all.
  const SourceConfig& server;
  std::any& shared;             ///< For whatever the source's feeds share, such as one large download. Empty at first.
  bool bulletins_only = false;  ///< The model's setting.
};

/// Makes the feeds of one entry in the config, whose keys it has captured. Either function may be empty.
struct FeedFactory {
  std::function<std::unique_ptr<Feed>(const FeedContext&)> live{};
  std::function<std::unique_ptr<Feed>(const FeedContext&, Period wanted)> history{};
  std::optional<Duration> poll{};  ///< In place of the source's.
};

struct StationList {
  std::string path;  ///< Below the source's URL.
  std::vector<StationListing> (*parse)(std::string_view text, const std::string& name);
};

/// For a source with stations of its own, whose ids are `NAME:CODE`.
struct StationProvider {
  std::string_view title{};  ///< Its name in messages.
  std::string_view example_code{};
  /// Given lower-case text, the code as it is stored; nothing if it cannot be one of this provider's.
  std::optional<std::string> (*parse_code)(const std::string& text) = nullptr;
  FeedFactory (*feeds)(const std::string& code) = nullptr;
  std::vector<StationList> lists{};
  bool states_site = false;  ///< Its data gives the station's name, position and depth.
  bool codes_are_wmo_ids = false;
  std::map<std::string, std::string> known_wmo_ids{};  ///< By code, for use until the data states one.
  std::vector<Quantity> reports{};                     ///< All that its stations can give beside their sea states.
};

/// For a source of measurements that any station can ask for, with keys of the source's own.
struct MeasurementSource {
  std::vector<std::string> keys{};
  /// Nothing if the table does not ask for this source. Refuses a wrong value through `TomlSection::fail`.
  std::optional<FeedFactory> (*read)(const TomlSection&) = nullptr;
};

/// Where the config puts a buoy, and how far from there it can lie while it is moored.
struct WatchCircle {
  Position centre{};
  double radius_m = 0;
};

/// What a source is told about a `[[station.feed]]`, and what it says of it.
struct FeedSettings {
  StationId station{};
  std::optional<WatchCircle> mooring{};
  std::map<std::string, std::string> secrets{};  ///< Those of its `[source.NAME]` table.

  std::string label{};        ///< Tells it from the source's other feeds. It is shown to people, so never a URL.
  bool is_buoy = false;       ///< It is known to bring sea states.
  bool is_power_log = false;  ///< It is known to bring a device's power, and taken to bring no sea states.
  bool reports_drift = false;
  std::vector<std::string> warnings{};  ///< About keys that are allowed and probably wrong.
};

/// For a source that a `[[station.feed]]` can name.
struct FeedSource {
  std::vector<std::string> required_keys{};
  std::vector<std::string> optional_keys{};  ///< As `TomlSection::allow` takes them.
  FeedFactory (*read)(const TomlSection&, FeedSettings&) = nullptr;
};

/// What every `[[station.model]]` has, whatever its source.
struct ModelSettings {
  std::string name;
  ReadOptions reading;  ///< Also holds the point, position and depth for sources that are not files.
  bool hindcast = false;
  bool bulletins_only = false;          ///< Leave out the spectra, which are far larger.
  std::vector<std::string> warnings{};  ///< About keys that are allowed and probably wrong.
};

/// For a source that a `[[station.model]]` can name.
struct ModelSource {
  std::string_view name{};  ///< The value of `source`.
  std::vector<std::string> required_keys{};
  std::vector<std::string> optional_keys{};  ///< As `TomlSection::allow` takes them.
  /// `point`, `latitude`, `longitude` and `depth_m` are in the settings already. This reads the other keys.
  FeedFactory (*read)(const TomlSection&, const StationId&, ModelSettings&) = nullptr;
  bool backfills_whole_archive = false;       ///< When no start is given; otherwise only recent cycles are fetched.
  std::vector<std::string> built_in_names{};  ///< Models that `backfill` can fetch with no entry in the config.
};

struct Source {
  std::string name{};
  SourceConfig defaults{};  ///< Without a URL, the source has no `[source.NAME]` table.
  std::vector<std::string> secret_keys{};
  std::optional<StationProvider> stations{};
  std::optional<MeasurementSource> measurements{};
  std::optional<FeedSource> feeds{};
  std::optional<ModelSource> models{};
};

/// The table of sources.
[[nodiscard]] const std::vector<Source>& sources();

}  // namespace buoyd
