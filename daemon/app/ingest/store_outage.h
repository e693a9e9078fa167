#pragma once

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "app/ingest/store_updater.h"

namespace buoyd {

/// Keeps people informed while the store cannot be written, as on a full disk.
///
/// The bad news of updates that could not be written goes out from memory, once for each topic, with an alert about the
/// store itself. Good news waits, since it would rest on a part of the data. Those messages are the first thing stored
/// afterwards, so that each alert among them is resolved in its time.
class StoreOutage {
 public:
  /// A command that runs beside the daemon only fails, and tells no sink.
  StoreOutage(const Config& config, const Clock& clock, StoreUpdater& updater, StoreUpdater::Role role);

  // For the writer's thread.

  /// `StoreUpdater::write`, with all that follows from its failure or from its first success after one.
  [[nodiscard]] bool write(const StoreUpdater::Decision& decision);
  /// For any other write.
  void note_failure(const store::StoreError& error);

  // For any thread.

  /// From the first failure until the feeds have caught up; otherwise empty.
  [[nodiscard]] std::string error() const;
  /// Since the last failure, nothing has shown that the store can be written.
  [[nodiscard]] bool blocks_writes() const;
  /// What the sink is owed and the store does not hold, oldest first.
  [[nodiscard]] std::vector<Message> unstored_for(const std::string& sink) const;

 private:
  void keep_bad_news(const Update& update);
  void save_unstored();
  void end_if_caught_up(const Update& written);

  const Config& config_;
  const Clock& clock_;
  StoreUpdater& updater_;
  bool tells_sinks_;
  bool announced_;  ///< The alert about the store is firing.
  std::int64_t serial_ = 0;
  Time last_failure_{};
  std::set<std::string> stations_behind_;  ///< Their data could not be stored.
  std::set<std::pair<std::string, MessageType>> topics_told_;

  mutable std::mutex mutex_;  ///< Held to change the members below, and by other threads to read them.
  std::string error_;
  bool blocks_writes_ = false;
  std::vector<RoutedMessage> unstored_;
};

}  // namespace buoyd
