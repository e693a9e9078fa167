#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "base/time.h"

namespace buoyd {

/// What the daemon remembers of a station from one review to the next.
struct WatchState {
  /// Its feeds have been tried. Before that, every restart after downtime would call the station silent.
  bool watched = false;
  /// History, a forecast or another program's data has come since its last timed review.
  bool has_unreviewed_data = false;
  /// The clock's time at its last review. If the clock steps back from there, what it took for old may be news.
  Time reviewed = earliest_time;
  /// The period in which no window can change unless new data arrives.
  std::optional<Period> windows_settled{};
};

/// Safe from any thread.
class WatchList {
 public:
  [[nodiscard]] WatchState of(const std::string& station_id) const {
    const std::lock_guard lock(mutex_);
    const auto found = states_.find(station_id);
    return found == states_.end() ? WatchState{} : found->second;
  }

  template <class Change>
  void change(const std::string& station_id, const Change& apply) {
    const std::lock_guard lock(mutex_);
    apply(states_[station_id]);
  }

  void begin_watching(const std::string& station_id) {
    change(station_id, [](WatchState& state) { state.watched = state.has_unreviewed_data = true; });
  }

  void note_unreviewed_data(const std::string& station_id) {
    change(station_id, [](WatchState& state) { state.has_unreviewed_data = true; });
  }

 private:
  mutable std::mutex mutex_;
  std::map<std::string, WatchState> states_;
};

}  // namespace buoyd
