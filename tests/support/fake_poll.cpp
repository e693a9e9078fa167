#include "support/fake_poll.h"

#include <fmt/format.h>

#include "demo/spotter_server.h"
#include "net/url.h"

namespace buoyd::test {

std::size_t FakePoll::run(Feed& feed) {
  requests.clear();
  batches.clear();
  error.clear();
  failed = false;
  Task<> task = poll_and_catch(feed);
  task.start();
  while (!jobs_.empty()) {
    for (const auto& job : std::exchange(jobs_, {})) job();
  }
  REQUIRE(task.done());
  std::size_t rows = 0;
  for (const Batch& batch : batches) rows += batch.records.size() + batch.reports.size();
  return rows;
}

std::vector<Record> FakePoll::records() const {
  std::vector<Record> all;
  for (const Batch& batch : batches) all.insert(all.end(), batch.records.begin(), batch.records.end());
  return all;
}

std::vector<double> FakePoll::reported(Quantity quantity) const {
  std::vector<double> values;
  for (const Batch& batch : batches) {
    for (const Sample& report : batch.reports) {
      if (const auto value = report.values[quantity]) values.push_back(*value);
    }
  }
  return values;
}

Task<> FakePoll::poll_and_catch(Feed& feed) {
  try {
    co_await feed.poll(*this);
  } catch (const Error& failure) {
    error = failure.what();
    failed = true;
  }
}

Task<StoredStationInfo> FakePoll::known() {
  co_return station;
}

Task<> FakePoll::remember(const std::string& receipt) {
  co_await enter();
  receipts.insert(receipt);
}

// It queues, as the real one does, which keeps the stack from growing over thousands of calls.
Task<bool> FakePoll::remembers(const std::string& receipt) {
  co_await enter();
  co_return receipts.contains(receipt);
}

Task<StoredTide> FakePoll::stored_tide(const TideDatum& wanted) {
  co_return StoredTide{wanted};
}

Task<> FakePoll::change_tide_datum(const TideDatumChange& /*change*/) {
  co_return;
}

Task<std::vector<Reply>> FakePoll::fetch_each(std::span<Request> wanted) {
  std::vector<Reply> replies;
  for (const Request& request : wanted) {
    requests.push_back(request);
    const auto mark = request.url.find('?');
    HttpRequest asked{"GET", parse_url(request.url).value().path, "", {}, ""};
    if (mark != std::string::npos) asked.query = request.url.substr(mark + 1);
    for (const auto& [name, value] : request.headers) asked.headers[lower(name)] = value;

    const HttpResponse response = server(asked);
    Reply& reply = replies.emplace_back();
    reply.status = response.status;
    reply.body = response.body;
    for (const auto& [name, value] : response.headers) {
      if (name == "ETag") reply.etag = value;
    }
    if (!reply.ok()) break;
  }
  co_return replies;
}

Task<> FakePoll::store(Batch& batch) {
  batches.push_back(std::move(batch));
  co_return;
}

Config berth_with(const std::string& keys) {
  std::string text = "[[station]]\nid = 'local:berth'\n" + keys + "\n";
  for (const auto& [name, source] : Config::default_sources()) {
    text += fmt::format("[source.{}]\nurl = 'http://127.0.0.1:1'\n", name);
    if (source.secrets.contains("token")) text += fmt::format("token = '{}'\n", replay::simulated_token);
  }
  return parse_config(text, "site.toml");
}

std::unique_ptr<Feed> berth_feed(const std::string& feed_keys, const std::string& station_keys) {
  return std::move(live_feeds(berth_with(station_keys + "\n[[station.feed]]\n" + feed_keys)).at(0).feed);
}

}  // namespace buoyd::test
