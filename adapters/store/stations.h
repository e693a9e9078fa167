#pragma once

#include "data/batch.h"
#include "data/station.h"
#include "store/database.h"

namespace buoyd::store {

using StationKey = std::int64_t;

/// Takes a spectrum with its time, and the depth that its source stated.
using SpectrumVisitor = std::function<void(Time, const Spectrum&, std::optional<double>)>;

struct Station {
  StationKey key = 0;
  std::string id;
  Time added;
  Site site;
  StationSettings settings;
  std::optional<Time> recomputed_to;  ///< Set while derived values after this time still follow earlier settings.

  /// Nothing means that deep water is assumed.
  [[nodiscard]] std::optional<double> depth_m() const { return settings.depth_m ? settings.depth_m : site.depth_m; }
};

[[nodiscard]] std::optional<Station> find_station(Database& database, std::string_view id);
[[nodiscard]] std::vector<Station> all_stations(Database& database);

/// Inserts or updates, and sets the key.
void save_station(Database& database, Station& station);

}  // namespace buoyd::store
