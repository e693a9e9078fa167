#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <mutex>

#include "app/forecast/forecasts.h"
#include "app/ingest/update.h"
#include "net/clock.h"

namespace buoyd {

/// The daemon's connections to the store. Updates are decided on read connections, by any thread, and written by one.
/// An update is refused if a write to one of its stations, or any write by another program, came after it was begun.
class StoreUpdater {
 public:
  /// A command may run beside the daemon with only a part of its config, so it must not tidy up after it.
  enum class Role : std::uint8_t { daemon, command };

  using Decide = std::function<Update(const QueryContext&, const WatchList&)>;
  struct Decision {
    Update update;
    std::uint64_t writes_seen = 0;
  };

  /// Registers the config's stations, and finishes any recomputing that their settings call for.
  StoreUpdater(const Config& config, const Clock& clock, Role role);

  // For any thread.

  /// Calls `ask` with one state of the store.
  void read(const std::function<void(const QueryContext&)>& ask);
  [[nodiscard]] Decision decide(const Decide& decide_update);
  void begin_watching(const std::string& station_id) { watch_list_.begin_watching(station_id); }
  [[nodiscard]] std::shared_ptr<ErrorHistoryCache> error_histories() const { return error_histories_; }

  // For the writer's thread.

  /// One transaction. False, with nothing written, if the decision is out of date and must be made again.
  [[nodiscard]] bool write(const Decision& decision);
  /// The last resort when other writes keep coming first: decides while all other writers wait.
  Update decide_and_write(const Decide& decide_update);
  /// For a write that is no update, and that decisions made before it have not seen.
  void outdate_decisions() { last_write_by_others_ = ++writes_; }
  /// Throws if the store cannot take a write.
  void prove_writable();
  [[nodiscard]] store::Database& database() { return database_; }

 private:
  void notice_other_programs();
  [[nodiscard]] bool is_out_of_date(const Decision& decision);
  void commit(store::Transaction& transaction, const Update& update);

  const Config& config_;
  const Clock& clock_;
  store::Database database_;
  std::shared_ptr<ErrorHistoryCache> error_histories_ = std::make_shared<ErrorHistoryCache>();
  WatchList watch_list_;

  std::mutex readers_mutex_;
  std::list<store::Database> idle_readers_;

  /// Counts writes. The two members after it hold the count as it stood after a write.
  std::atomic<std::uint64_t> writes_ = 0;
  std::map<std::string, std::uint64_t> last_write_to_;
  std::uint64_t last_write_by_others_ = 0;
  std::int64_t data_version_ = 0;
  std::int64_t last_change_seen_ = 0;
};

}  // namespace buoyd
