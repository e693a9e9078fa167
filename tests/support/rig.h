#pragma once

#include "app/common/query_context.h"
#include "demo/feed_server.h"
#include "support/servers.h"

namespace buoyd::test {

/// Files that a test writes and rewrites, by name; a 404 for any other.
class Shelf final : public replay::Provider {
 public:
  void put(const std::string& name, std::string bytes);
  void put(const std::string& name, std::shared_ptr<const Dataset> dataset);
  void remove(const std::string& name);
  [[nodiscard]] std::optional<std::string> file(const std::string& path, Time now,
                                                std::size_t wanted_bytes) const override;
  [[nodiscard]] std::shared_ptr<const Dataset> dataset(const std::string& path, Time now) const override;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::string> files_;
  std::map<std::string, std::shared_ptr<const Dataset>> datasets_;
};

/// The whole service in this process, on a driven clock, between a feed server and a webhook receiver.
class Rig {
 public:
  /// `toml` holds the stations and rules; the sources, the database and a webhook sink named `ops` are added.
  /// `{feeds}` in it stands for the feed server's URL.
  Rig(Time start, const std::string& toml);

  /// In place of the shelf.
  void serve(const replay::Provider& provider);
  /// Does something when the clock gets there, during a later run.
  void schedule(Time time, std::function<void()> action) { actions_.emplace(time, std::move(action)); }

  /// Each run is a fresh start of the service.
  void run_until(Time end);
  void run_for(Duration duration) { run_until(clock.now() + duration); }
  bool run_once();

  /// A command's JSON, with this rig's config and clock.
  Json ask(const Words& arguments) const;
  /// The first station's entry in `status`.
  [[nodiscard]] Json station() const { return ask({"status"})["stations"][0]; }
  [[nodiscard]] Words sql(const std::string& query) const { return test::sql(config.database, query); }
  [[nodiscard]] int count(const std::string& view) const {
    return std::stoi(sql("SELECT count(*) FROM " + view).at(0));
  }
  [[nodiscard]] Words options() const;

  TempDir dir;
  SteppedClock clock;
  Shelf shelf;  ///< Before the server that reads it, so that it goes after.
  MockServer feeds;
  MockServer receiver;
  Config config;

 private:
  std::multimap<Time, std::function<void()>> actions_;
};

}  // namespace buoyd::test
