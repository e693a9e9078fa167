#pragma once

#include "data/directory.h"
#include "service/runtime.h"

namespace buoyd {

struct FetchedDirectory {
  Directory directory;
  std::vector<std::string> failures;  ///< One for each list that could not be had.
};

/// The lists of one provider, or of all if `provider` is empty. Starts and finishes on the loop.
Task<FetchedDirectory> fetch_directory(const Config& config, Transport& transport, std::string_view provider);

/// Gives NDBC's stations the names and positions that they lack, and warns of an id that NDBC does not list. CDIP's
/// files bring their own. Never throws: the data matter more than the names.
Task<> name_stations(Runtime& runtime);

}  // namespace buoyd
