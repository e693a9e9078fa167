#pragma once

#include <list>

#include "app/monitor/heartbeat.h"
#include "service/dispatcher.h"
#include "service/poller.h"

namespace buoyd {

/// Polls, reviews and delivers under one config. A reload builds another.
class Service {
 public:
  Service(const Config& config, Loop& loop, const Clock& clock);
  /// The loop must have stopped.
  ~Service();
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;

  /// Sets everything going; the caller runs the loop. `after_write` is called on the writer's thread whenever the store
  /// may have changed, or has failed.
  void start(std::function<void()> after_write);

  /// Instead of `start`: polls everything once and delivers, then calls `finished` with whether all of it worked.
  void start_once(std::function<void(bool)> finished);

  /// Calls `answer` on the loop once the writer has got round to it, which shows that both are alive.
  void probe(std::function<void()> answer);

  /// Why the database cannot be written, or an empty string. Safe from any thread.
  [[nodiscard]] std::string store_error() const { return runtime_.outage.error(); }
  /// What the reviews have learnt of each model. Safe from any thread.
  [[nodiscard]] std::shared_ptr<ErrorHistoryCache> error_histories() const {
    return runtime_.updater.error_histories();
  }

 private:
  void launch(Task<> task);
  Task<> keep_polling(Poller& poller);
  Task<> first_poll(Poller& poller);
  Task<> keep_filling(Poller& poller);
  Task<> keep_naming();
  Task<> name_once();
  Task<> finish_step();
  Task<> begin_watching(const std::string& station_id);
  Task<> keep_reviewing();
  Task<std::string> review(std::span<const std::string> station_ids);
  Task<> deliver_and_finish();
  Task<> keep_beating();
  Task<> beat();

  Runtime runtime_;
  Dispatcher dispatcher_;
  std::list<Poller> pollers_;
  std::list<Poller> history_;
  std::vector<std::string> station_ids_;
  std::map<std::string, int> untried_feeds_;
  std::size_t steps_left_ = 0;  ///< Of the start: each station's first look, and the naming of them all.
  bool all_worked_ = true;
  Heartbeat heartbeat_;
  std::function<void(bool)> finished_;
  std::list<Task<>> tasks_;
};

}  // namespace buoyd
