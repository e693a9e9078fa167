#pragma once

#include "config/config.h"
#include "store/stations.h"

/// The query layer, which the command line, the API, the report and the alerts all read through.
namespace buoyd {

class ErrorHistoryCache;

/// Where and when questions are asked. Nothing later than `now` is seen.
struct QueryContext {
  store::Database& database;
  const Config& config;
  Time now;
  ErrorHistoryCache* error_histories = nullptr;  ///< Makes repeated questions about forecasts cheap.

  [[nodiscard]] Period up_to_now(Period period) const { return {period.from, std::min(period.to, now)}; }
};

/// A station as the store and the config know it together.
struct Station : store::Station {
  StationConfig config;
  bool watched = false;  ///< It is in the config.

  /// The config's name, else the provider's, else the id.
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::optional<Position> position() const { return config.position ? config.position : site.position; }
};

/// Something that was asked for by name is not in the store.
struct NotFound : Error {
  using Error::Error;
};

/// Throws NotFound, naming the stations that there are.
[[nodiscard]] Station station_named(const QueryContext& context, std::string_view id);

/// Those of the config in its order, then any others in the store.
[[nodiscard]] std::vector<Station> known_stations(const QueryContext& context);

/// It is one of the quantities that `wind_from` lends.
[[nodiscard]] bool is_wind(Quantity quantity);

/// Whose measurements give the station a quantity: its own, or for wind those of its `wind_from`.
[[nodiscard]] store::StationKey measuring_station(const QueryContext& context, const Station& station,
                                                  Quantity quantity);

/// The buoy's WMO number, by which providers know it from each other; or empty.
[[nodiscard]] std::string wmo_id_of_station(const Station& station);

/// The other station in the store that is the same buoy under another provider's id, or empty.
[[nodiscard]] std::string twin_of(const Station& station, const std::vector<Station>& all);

/// What an operator should know about how the watched stations are set up.
[[nodiscard]] std::vector<std::string> setup_notes(const std::vector<Station>& stations);

/// The config's stations as they would be in an empty store.
[[nodiscard]] std::vector<Station> configured_stations(const Config& config, Time now);

/// Whether the database holds the simulated sea.
[[nodiscard]] bool is_simulated(store::Database& database);
/// The opening line of a result, with a warning before it if the data is simulated.
[[nodiscard]] std::string marked_if_simulated(const QueryContext& context, const std::string& line);

}  // namespace buoyd
