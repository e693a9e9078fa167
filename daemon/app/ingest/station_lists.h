#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "config/config.h"
#include "store/database.h"

/// The providers' lists of stations: which to ask for, and what is done with them.
namespace buoyd {

struct StationListRequest {
  const StationList* list;
  Request request;
};

struct FetchedDirectory {
  StationDirectory directory;
  std::vector<std::string> failures;  ///< One for each list that could not be had.

  /// Parses a list, or notes why it cannot be. The largest is several megabytes, so keep this off the event loop.
  void add(const StationList& list, Reply reply);
};

[[nodiscard]] std::vector<StationListRequest> all_station_lists(const Config& config);

/// The lists that could give a watched station the name or position that it lacks and that its data will not bring.
[[nodiscard]] std::vector<StationListRequest> lists_for_unnamed_stations(store::Database& database,
                                                                         const Config& config);

/// Gives those stations their names and positions, and warns of an id that its provider does not list.
void name_unnamed_stations(store::Database& database, const Config& config, const FetchedDirectory& fetched);

struct StationQuery {
  std::string words;
  std::optional<Position> near;
  std::size_t limit = 15;
};

struct StationMatches {
  Document document;
  std::string advice;  ///< How to watch the best match, for a person to read.
};

/// Throws Error if nothing matches.
[[nodiscard]] StationMatches search_stations(const FetchedDirectory& fetched, const StationQuery& query);

}  // namespace buoyd
