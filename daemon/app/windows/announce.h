#pragma once

#include <string>
#include <vector>

#include "app/common/publish.h"
#include "store/windows.h"

namespace buoyd {

struct ChangedWindow {
  Activity activity;
  Window window;                            ///< As it now stands.
  std::optional<AnnouncedChance> chance{};  ///< To be scored once its time has passed.
};

struct WindowUpdate {
  store::StationKey station = 0;
  std::vector<ChangedWindow> windows{};
  std::vector<RoutedMessage> messages{};
  std::vector<std::string> activities_with_chances{};
  Time next_review = latest_time;  ///< When time alone could next make a difference.
};

/// Finds and words what has changed in the station's weather windows. It only reads, and it may run under a
/// store::Overlay, so it must keep to the reads that see one.
[[nodiscard]] WindowUpdate review_station_windows(const QueryContext& context, const Station& station);
/// Call it inside a transaction.
void save_windows(store::Database& database, const WindowUpdate& update);

}  // namespace buoyd
