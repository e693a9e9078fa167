#include "service/poller.h"

#include <spdlog/spdlog.h>

#include "base/strings.h"

namespace buoyd {
namespace {

constexpr Duration first_retry = 1min;
constexpr Duration longest_back_off = 1h;

constexpr std::uint64_t behind_live_feeds = std::uint64_t{1} << 62U;

std::uint64_t next_turn() {
  static std::atomic<std::uint64_t> turns = 0;
  return ++turns;
}

}  // namespace

Duration feed_back_off(std::int64_t failures, Duration interval, bool refusal) {
  const Duration first = refusal ? interval : std::min(first_retry, interval);
  const Duration longest = std::max(interval, std::min(longest_back_off, 6 * interval));
  return std::min(first * (std::int64_t{1} << std::min<std::int64_t>(failures - 1, 16)), longest);
}

Poller::Poller(Runtime& runtime, FeedPlan plan)
    : runtime_(runtime),
      plan_(std::move(plan)),
      station_(store::find_station(runtime.recorder.database(), plan_.station).value()),
      jitter_(stable_hash(plan_.station + plan_.name) + static_cast<std::uint64_t>(unix_seconds(runtime.clock.now()))) {
  for (const auto& stored : store::load_feeds(runtime.recorder.database(), plan_.station)) {
    if (stored.name == plan_.name) status_ = stored;
  }
  status_.station = plan_.station;
  status_.name = plan_.name;
  // So that an error which outlasts a restart is logged once more.
  status_.error.clear();
}

Task<bool> Poller::fetch_all() {
  turn_ = next_turn() + (plan_.history ? behind_live_feeds : 0);
  pass_ = co_await gate().enter(turn_);
  poll_result_ = {};
  refused_ = false;
  retry_after_.reset();

  bool worked = false;
  co_await runtime_.pool.enter();
  try {
    co_await plan_.feed->poll(*this);
    worked = true;
  } catch (const FeedError& error) {
    poll_result_.error = error.what();
    poll_result_.not_found = error.status == 404;
    refused_ = error.is_refusal();
    retry_after_ = error.retry_after;
  } catch (const std::exception& error) {
    poll_result_.error = error.what();
  }
  co_await runtime_.loop.enter();
  pass_.reset();
  co_return worked;
}

Task<bool> Poller::poll_once() {
  const bool worked = co_await fetch_all();
  settle(!worked);
  try {
    co_await runtime_.write(runtime_.loop, [this] { runtime_.recorder.save(status_); });
  } catch (const std::exception& error) {
    spdlog::debug("{} {}: the feed's status was not saved: {}", plan_.station, plan_.name, error.what());
  }
  co_return worked;
}

void Poller::settle(bool failed) {
  status_.failures = failed ? status_.failures + 1 : 0;
  const Duration planned = failed ? feed_back_off(status_.failures, plan_.interval, refused_) : plan_.interval;
  const Duration jittered{std::llround(static_cast<double>(planned.count()) * (0.9 + 0.2 * jitter_.uniform()))};
  wait_ = std::max(jittered, retry_after_.value_or(1s));

  const std::string previous_error = std::exchange(status_.error, one_line(poll_result_.error));
  status_.last_try = now();
  status_.next_try = now() + wait_;
  if (!failed) status_.last_success = status_.last_try;
  if (!poll_result_.error.empty()) {
    status_.last_error = status_.error;
    status_.last_error_time = status_.last_try;
  }
  if (poll_result_.records.total() + poll_result_.problems.bad_rows > 0) {
    status_.bad_rows = static_cast<std::int64_t>(poll_result_.problems.bad_rows);
  }
  log_outcome(previous_error);
}

void Poller::log_outcome(const std::string& previous_error) {
  const std::string label =
      plan_.name == parse_station_id(plan_.station).provider ? plan_.station : plan_.station + " " + plan_.name;
  // Times and byte counts in a message differ from try to try; the trouble does not.
  const auto without_digits = [](std::string text) {
    std::erase_if(text, [](char c) { return c >= '0' && c <= '9'; });
    return text;
  };
  if (status_.error.empty() && !previous_error.empty()) spdlog::info("{}: working again", label);
  if (!status_.error.empty() && without_digits(status_.error) != without_digits(previous_error)) {
    spdlog::warn("{}: {}; next try in {}", label, status_.error, describe_duration(wait_));
  }
  if (poll_result_.records.added + poll_result_.records.revised > 0) {
    const auto level = poll_result_.records.added > 3 ? spdlog::level::info : spdlog::level::debug;
    spdlog::log(level, "{}: stored {} new and {} revised records", label, poll_result_.records.added,
                poll_result_.records.revised);
  }
  std::string problems = join(poll_result_.problems.messages, "; ");
  if (poll_result_.problems.incomplete_rows > 0)
    problems += fmt::format("{}{} lack a band", problems.empty() ? "" : "; ", poll_result_.problems.incomplete_rows);
  if (poll_result_.in_future > 0)
    problems +=
        fmt::format("{}{} are later than this machine's clock", problems.empty() ? "" : "; ", poll_result_.in_future);
  if (!problems.empty() && without_digits(problems) != problems_logged_) {
    spdlog::warn("{}: {} rows set aside: {}", label,
                 poll_result_.problems.bad_rows + poll_result_.problems.incomplete_rows + poll_result_.in_future,
                 problems);
    problems_logged_ = without_digits(problems);
  }
}

Task<StoredStationInfo> Poller::known() {
  return runtime_.write(runtime_.pool, [this] {
    const Station station = station_named({runtime_.recorder.database(), runtime_.config, now()}, plan_.station);
    const auto newest = store::newest_state(runtime_.recorder.database(), station.key, now(), false);
    return StoredStationInfo{{station.name(), ndbc_code(station), station.position(), station.depth_m()},
                             newest ? std::optional{newest->time} : std::nullopt};
  });
}

Task<> Poller::remember(const std::string& receipt) {
  return runtime_.write(runtime_.pool, [this, &receipt] {
    store::Transaction transaction(runtime_.recorder.database());
    store::save_receipt(runtime_.recorder.database(), station_.key, model_name(), receipt);
    transaction.commit();
  });
}

Task<bool> Poller::remembers(const std::string& receipt) {
  return runtime_.write(runtime_.pool, [this, &receipt] {
    return store::has_receipt(runtime_.recorder.database(), station_.key, model_name(), receipt);
  });
}

Task<std::vector<Reply>> Poller::fetch_each(std::span<Request> requests) {
  std::vector<Reply> replies;
  co_await runtime_.loop.enter();
  for (Request& request : requests) {
    request.turn = turn_;
    request.timeout = plan_.timeout * request.timeout_factor;
    const auto slowness_watch = plan_.history ? nullptr : gate().release_if_slow(pass_);
    Reply reply = co_await runtime_.transport.send(request);
    if (!replies.emplace_back(std::move(reply)).ok()) break;
  }
  co_await runtime_.pool.enter();
  co_return replies;
}

void Poller::progress(std::size_t done, std::size_t total, const std::string& detail) {
  if (on_progress) on_progress(done, total, detail);
}

Task<> Poller::store(Batch& batch) {
  poll_result_.problems.add(batch.problems);
  // News and a forecast each go in whole. Archives and hindcasts can be long.
  if (batch.cycle || (!plan_.history && !plan_.model)) {
    co_await store_piece(batch);
    co_return;
  }
  std::vector<Batch> pieces = split_for_writing(std::move(batch));
  for (Batch& piece : pieces) co_await store_piece(piece);
}

Task<> Poller::store_piece(Batch& batch) {
  const bool live = !plan_.history;
  if (plan_.model) {
    for (Record& record : batch.records) {
      if (plan_.model->reading.hints.depth_m) record.depth_m = plan_.model->reading.hints.depth_m;
    }
    const IngestCounts counts = co_await runtime_.write(runtime_.pool, [&] {
      return runtime_.recorder.take_forecast(plan_.station, plan_.model->name, std::move(batch), live, now());
    });
    poll_result_.records.add(counts);
    co_return;
  }
  DerivedBatch prepared = prepare(std::move(batch), station_.settings, now());
  poll_result_.in_future += prepared.in_future;
  const IngestResult result = co_await runtime_.write(
      runtime_.pool, [&] { return runtime_.recorder.take(plan_.station, std::move(prepared), live, now()); });
  poll_result_.records.add(result.records);
  poll_result_.reports.add(result.reports);
}

}  // namespace buoyd
