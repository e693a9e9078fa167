#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "app/common/query_context.h"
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

/// The lists that give the name and position of a watched station whose data does not bring them.
[[nodiscard]] std::vector<StationListRequest> lists_for_watched_stations(store::Database& database,
                                                                         const Config& config);

/// Names those stations, follows any that the provider has moved, and warns of an id that it does not list. A position
/// in the config stands.
void update_listed_stations(const QueryContext& context, const FetchedDirectory& fetched);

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
