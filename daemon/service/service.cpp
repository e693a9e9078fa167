#include "service/service.h"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "app/ingest/startup.h"
#include "service/directory.h"

namespace buoyd {
namespace {

constexpr Duration review_interval = 1min;
/// Few enough that a review seldom has to be decided again because a record arrived meanwhile.
constexpr std::size_t reviewed_at_a_time = 25;

}  // namespace

Service::Service(const Config& config, Loop& loop, const Clock& clock)
    : runtime_(config, loop, clock), dispatcher_(runtime_) {
  for (const StationConfig& station : config.stations) {
    station_ids_.push_back(station.id.text());
    untried_feeds_[station.id.text()] = 0;
  }
  for (FeedPlan& plan : live_feeds(config))
    ++untried_feeds_[pollers_.emplace_back(runtime_, std::move(plan)).plan().station];
  for (FeedPlan& plan : history_feeds(config, clock.now())) history_.emplace_back(runtime_, std::move(plan));
  steps_left_ = station_ids_.size() + 1;
  std::set<std::pair<std::string, std::string>> feeds;
  for (const auto* pollers : {&pollers_, &history_}) {
    for (const Poller& poller : *pollers) feeds.emplace(poller.plan().station, poller.plan().name);
  }
  drop_feeds_except(runtime_.updater.database(), config, feeds);
}

Service::~Service() {
  dispatcher_.stop();
  runtime_.stop();
}

void Service::launch(Task<> task) {
  Task<>& kept = tasks_.emplace_back(std::move(task));
  runtime_.loop.post([&kept] { kept.start(); });
}

void Service::start(std::function<void()> after_write) {
  runtime_.after_write = std::move(after_write);
  runtime_.on_messages = [this] { dispatcher_.wake(); };
  runtime_.loop.post([this] { dispatcher_.start(); });
  for (Poller& poller : pollers_) launch(keep_polling(poller));
  for (const auto& [id, untried] : untried_feeds_) {
    if (untried == 0) launch(begin_watching(id));
  }
  launch(keep_reviewing());
  launch(keep_naming());
  if (!runtime_.config.heartbeat_url.empty()) launch(keep_beating());
}

void Service::start_once(std::function<void(bool)> finished) {
  finished_ = std::move(finished);
  launch(name_once());
  for (Poller& poller : pollers_) launch(first_poll(poller));
  for (const auto& [id, untried] : untried_feeds_) {
    if (untried == 0) launch(begin_watching(id));
  }
}

void Service::probe(std::function<void()> answer) {
  runtime_.after_pending_writes(std::move(answer));
}

Task<> Service::first_poll(Poller& poller) {
  const bool worked = co_await poller.poll_once();
  all_worked_ &= worked;
  if (--untried_feeds_.at(poller.plan().station) == 0) co_await begin_watching(poller.plan().station);
}

Task<> Service::keep_polling(Poller& poller) {
  co_await first_poll(poller);
  for (;;) {
    co_await runtime_.loop.sleep(poller.wait());
    co_await poller.poll_once();
  }
}

Task<> Service::keep_filling(Poller& poller) {
  for (;;) {
    co_await poller.poll_once();
    co_await runtime_.loop.sleep(poller.wait());
  }
}

Task<> Service::name_once() {
  co_await name_stations(runtime_);
  co_await finish_step();
}

Task<> Service::keep_naming() {
  co_await name_once();
  for (;;) {
    co_await runtime_.loop.sleep(24h);
    co_await name_stations(runtime_);
  }
}

/// History begins once every live feed has had its turn.
Task<> Service::finish_step() {
  if (--steps_left_ > 0) co_return;
  if (finished_) {
    co_await deliver_and_finish();
    co_return;
  }
  for (Poller& poller : history_) launch(keep_filling(poller));
}

/// Returns why it failed, or an empty string.
Task<std::string> Service::review(std::span<const std::string> station_ids) {
  const StoreUpdater::Decide on_held = [](const QueryContext& context, const WatchList& /*not needed*/) {
    return decide_on_held_messages(context);
  };
  const StoreUpdater::Decide on_time = [&](const QueryContext& context, const WatchList& watch_list) {
    return decide_on_time(context, watch_list, station_ids);
  };
  std::string failure;
  co_await runtime_.pool.enter();
  try {
    const Update released = co_await runtime_.update(on_held);
    const Update reviewed = co_await runtime_.update(on_time);
  } catch (const std::exception& error) {
    failure = error.what();
  }
  co_await runtime_.loop.enter();
  co_return failure;
}

Task<> Service::begin_watching(const std::string& station_id) {
  runtime_.updater.begin_watching(station_id);
  const std::string failure = co_await review({&station_id, 1});
  write_to_log(Heartbeat::after_first_review(station_id, failure));
  all_worked_ &= failure.empty();
  dispatcher_.judged(station_id);
  co_await finish_step();
}

Task<> Service::deliver_and_finish() {
  const bool delivered = co_await dispatcher_.drain();
  for (Poller& poller : history_) {
    const bool worked = co_await poller.poll_once();
    all_worked_ &= worked;
  }
  if (!runtime_.config.heartbeat_url.empty()) co_await beat();
  finished_(delivered && all_worked_);
}

/// Its write shows that the loop, the writer and the store all work.
Task<> Service::beat() {
  std::string failure = heartbeat_.obstacle(store_error());
  try {
    co_await runtime_.write(runtime_.loop, [this] { runtime_.updater.prove_writable(); });
  } catch (const std::exception& error) {
    failure = error.what();
  }
  if (failure.empty()) {
    const Request request = Heartbeat::request(runtime_.config);
    const Reply reply = co_await runtime_.transport.send(request);
    if (!reply.ok()) failure = reply.describe();
  }
  write_to_log(heartbeat_.after_beat(failure));
}

Task<> Service::keep_beating() {
  for (;;) {
    co_await beat();
    co_await runtime_.loop.sleep(runtime_.config.heartbeat_every);
  }
}

Task<> Service::keep_reviewing() {
  for (;;) {
    co_await runtime_.loop.sleep(review_interval);
    std::string failure;
    for (std::span<const std::string> rest = station_ids_; !rest.empty();) {
      const auto some = rest.first(std::min(reviewed_at_a_time, rest.size()));
      rest = rest.subspan(some.size());
      const std::string error = co_await review(some);
      if (!error.empty()) failure = error;
    }
    write_to_log(heartbeat_.after_review(failure));
    // Another program may have queued messages.
    dispatcher_.wake();
  }
}

}  // namespace buoyd
