#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "app/ingest/feed_plans.h"
#include "support/process.h"
#include "web/http.h"

namespace buoyd::test {

/// Runs a feed without threads, sockets or a store, and notes what it asks for and stores.
class FakePoll final : public Poll, private Executor {
 public:
  explicit FakePoll(Time start) : time(start) {}

  /// One poll. Forgets the requests, batches and error of the one before, and returns how many rows were stored.
  std::size_t run(Feed& feed);

  /// Of all the batches, in the order stored.
  [[nodiscard]] std::vector<Record> records() const;
  [[nodiscard]] std::vector<double> reported(Quantity quantity) const;

  Time time;
  StoredStationInfo station{};
  std::function<HttpResponse(const HttpRequest&)> server = [](const HttpRequest&) { return HttpResponse{404, "", ""}; };
  std::set<std::string> receipts;

  std::vector<Request> requests;
  std::vector<Batch> batches;
  std::string error;
  bool failed = false;  ///< As a whole.
  std::vector<Period> lacking;

 private:
  Task<> poll_and_catch(Feed& feed);

  void post(std::function<void()> job) override { jobs_.push_back(std::move(job)); }
  [[nodiscard]] Time now() const override { return time; }
  Executor& workers() override { return *this; }
  Task<StoredStationInfo> known() override;
  Task<> remember(const std::string& receipt) override;
  Task<bool> remembers(const std::string& receipt) override;
  Task<StoredTide> stored_tide(const TideDatum& wanted) override;
  Task<> change_tide_datum(const TideDatumChange& change) override;
  Task<std::vector<Reply>> fetch_each(std::span<Request> wanted) override;
  Task<> store(Batch& batch) override;
  void partly_failed(const std::string& cause) override { error = cause; }
  void progress(std::size_t /*done*/, std::size_t /*total*/, const std::string& /*detail*/) override {}
  void lacks(const std::string& /*what*/, Period period) override { lacking.push_back(period); }

  std::vector<std::function<void()>> jobs_;
};

/// A config of `local:berth` with these keys and tables. Every source with a default URL is on a closed loopback port.
[[nodiscard]] Config berth_with(const std::string& keys);

/// The live feed of the one `[[station.feed]]` with these keys.
[[nodiscard]] std::unique_ptr<Feed> berth_feed(const std::string& feed_keys, const std::string& station_keys = "");

}  // namespace buoyd::test
