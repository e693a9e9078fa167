#pragma once

#include "store/stations.h"
#include "windows/observed.h"
#include "windows/window.h"

namespace buoyd::store {

/// The announced windows of an activity that end after a time, cancelled ones included, earliest first.
[[nodiscard]] std::vector<Window> load_windows(Database& database, StationKey station, std::string_view activity,
                                               Time ending_after);
void save_window(Database& database, StationKey station, std::string_view activity, const Window& window);
[[nodiscard]] bool window_exists(Database& database, std::string_view id);
void note_chances(Database& database, StationKey station, std::string_view activity);
/// Whether that has been called, or an earlier release announced a window of the activity with a chance.
[[nodiscard]] bool has_had_chances(Database& database, StationKey station, std::string_view activity);
/// The activities that have a window which ends after the time, standing or not.
[[nodiscard]] std::vector<std::string> activities_with_windows(Database& database, StationKey station, Time time);

/// Chances are filed under their limits, so that changing those starts a new score.
void save_announced_chance(Database& database, StationKey station, const Activity& activity,
                           const AnnouncedChance& announced);
/// Those that ended in the period.
[[nodiscard]] std::vector<AnnouncedChance> load_announced_chances(Database& database, StationKey station,
                                                                  const Activity& activity, Period period);

}  // namespace buoyd::store
