#pragma once

#include "app/common/query_context.h"
#include "data/record.h"

namespace buoyd {

/// The last usable value of a quantity, however old.
struct LatestValue {
  Quantity quantity = Quantity::hm0_m;
  Point point{};
  bool estimated = false;
};

/// Nothing if the station has never had one. Measured power is the mean that rules read, where there is enough for one.
[[nodiscard]] std::optional<LatestValue> latest_value(const QueryContext& context, const Station& station,
                                                      Quantity quantity);

/// What a glance at a station must tell.
struct SeaWarning {
  /// Higher is worse.
  enum class Level : std::uint8_t {
    normal,
    no_waves,  ///< The station reports, but has never measured waves.
    warning,
    stale,
    alarm,  ///< A storm, or another critical alert.
  };

  Level level = Level::normal;
  std::vector<std::string> problems{};  ///< A few words each, the worst first.
  bool stale = true;
  bool storm = false;
  bool storm_due = false;               ///< Left to whoever reads the forecast.
  std::optional<LatestValue> height{};  ///< Hm0, or the station's own figure where only that is fresh.
  double storm_hm0_m = 0;
  std::vector<std::string> firing{};  ///< The names of the alerts.

  void add(Level problem_level, std::string problem);
};

[[nodiscard]] std::string_view name_of(SeaWarning::Level level);

/// From measurements and alerts alone, so it is cheap enough to ask of every station. A sea is a storm while the alert
/// named `storm` fires, and as soon as it passes that alert's limit on Hm0; without one, the quality checks'
/// `storm_hm0_m`. So a site without alerts still sees its storms.
[[nodiscard]] SeaWarning sea_warning(const QueryContext& context, const Station& station);

/// The Hm0 of the station's rule named `storm`, or else its `storm_hm0_m`.
[[nodiscard]] double storm_height_m(const QueryContext& context, const Station& station);

}  // namespace buoyd
