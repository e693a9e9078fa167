#include <csignal>
#include <set>

#include "base/random.h"
#include "demo/simulated.h"
#include "support/rig.h"
#include "support/samples.h"

namespace buoyd::test {
namespace {

std::string storm_config(const MockServer& receiver, const std::string& station, const std::string& rule) {
  return fmt::format(
      "listen = '127.0.0.1:0'\n[[station]]\n{}\n[[alert]]\nname = 'storm'\n{}\n[[sink]]\nname = 'ops'\ntype = "
      "'webhook'\nurl = '{}'\n",
      station, rule, receiver.url());
}

/// A repeat must carry the id of its first delivery.
std::map<std::string, std::string> by_id(const MockServer& receiver) {
  std::map<std::string, std::string> messages;
  for (const HttpRequest& request : receiver.accepted()) {
    const Json body = Json::parse(request.body);
    if (body["data"]["rule"] == "storm")
      messages[request.header("webhook-id")] = body["type"].dump() + body["timestamp"].dump();
  }
  return messages;
}

/// The last time that the dead daemon's clock is known to have shown.
Time clock_at_death(const std::string& database, Time start) {
  const auto rows = sql(
      database,
      "SELECT max(coalesce((SELECT max(last_try) FROM feeds), 0), coalesce((SELECT max(created) FROM messages), 0))");
  return std::max(start, from_unix(rows.empty() ? 0 : std::stoll(rows.front())));
}

void check_survives_kills(const std::string& folder, Period period, const std::string& station,
                          const std::string& rule) {
  const TempDir dir;
  const MockServer calm_receiver;
  const MockServer receiver;
  const auto demo = [&](const MockServer& to, const std::string& name, Time now) {
    return buoyd_with({"demo", "--replay", folder, "--speed", "1e9", "--once", "--now", format_time(now), "--db",
                       dir / name, "--config", dir.write(name + ".toml", storm_config(to, station, rule))});
  };
  REQUIRE(run(demo(calm_receiver, "calm", period.from)).status == 0);

  Random random(50);
  std::multiset<Time> moments;
  while (moments.size() < 50)
    moments.insert(period.from + (period.to - period.from) * static_cast<int>(random.below(800)) / 1000);
  for (const Time moment : moments) {
    Process daemon(demo(receiver, "killed", clock_at_death(dir / "killed", period.from)));
    REQUIRE(eventually([&] { return !daemon.out().empty() && clock_at_death(dir / "killed", period.from) >= moment; }));
    daemon.signal(SIGKILL);
    REQUIRE(daemon.wait() == 128 + SIGKILL);
  }
  REQUIRE(run(demo(receiver, "killed", clock_at_death(dir / "killed", period.from))).status == 0);

  const std::string everything =
      "SELECT printf('%s %s %s %s %s', time, hm0_m, j_kw_m, theta_j_deg, qc) FROM sea_states";
  CHECK(sql(dir / "calm", everything).size() > 100);
  CHECK(sql(dir / "killed", everything) == sql(dir / "calm", everything));
  CHECK(by_id(calm_receiver).size() >= 4);
  CHECK(by_id(receiver) == by_id(calm_receiver));
}

const std::string station_44013 = "id = '44013'\ndepth_m = 64.6";
const std::string storm_44013 = "when = 'hm0_m > 2.5'\nclear = 'hm0_m < 2'";

}  // namespace

TEST_CASE("killed at 50 moments of a replay it loses no record and no alert", "[system]") {
  const TempDir dir;
  const Time start = at("2024-01-01");
  std::vector<double> heights(300);
  for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = 3 + 1.5 * std::sin(static_cast<double>(i) / 2);
  const auto records = seas(start, heights);
  dir.write("46050.data_spec", realtime_density(records));
  for (const auto& [file, kind, value] :
       {std::tuple{"swdir", "alpha1", 200.0}, {"swdir2", "alpha2", 200}, {"swr1", "r1", 0.9}, {"swr2", "r2", 0.7}}) {
    dir.write(std::string("46050.") + file, realtime_directions(kind, records, value));
  }
  check_survives_kills(dir.path(), {start, records.back().time}, "id = '46050'", "when = 'hm0_m > 4'\nfor = '1h'");
}

TEST_CASE("killed at 50 moments of the real 44013 replay it loses no record and no alert", "[real]") {
  NEEDS_REAL_DATA()
  check_survives_kills(real("data/ndbc/realtime/44013"), {at("2022-04-21"), at("2022-06-05")}, station_44013,
                       storm_44013);
}

TEST_CASE("the simulated demo opens with weeks of history and says that it is simulated and stops cleanly",
          "[system]") {
  const TempDir dir;
  Process demo(buoyd_with({"demo", "--listen", "127.0.0.1:0", "--db", dir / "db", "--now", "2024-03-01"}));
  const std::string url = demo.url();
  CHECK_THAT(demo.out(), Contains("simulated"));
  CHECK(fetch(url + "/healthz").status == 200);
  REQUIRE(eventually(
      [&] { return sql(dir / "db", "SELECT station FROM sea_states GROUP BY 1 HAVING count(*) > 900").size() == 4; }));
  const Json status = fetch(url + "/api/v1/stations").json();
  CHECK(status["simulated"] == true);
  CHECK(status["stations"][0]["rolling"]["30d"]["coverage"] > 0.9);
  CHECK(demo.stop() == 0);
  const Result mixed = buoyd({"import", "--db", dir / "db", "--station", "46050",
                              dir.write("file", yearly_density(seas(at("2020-01-01"), {1})))});
  CHECK_THAT(mixed.err, Contains("simulated data"));
}

TEST_CASE("one feed that stalls delays no other", "[system]") {
  const TempDir dir;
  const replay::SimulatedProvider provider(1);
  const RunningClock clock;
  const replay::FeedServer good(provider, clock);
  const RawServer stalled([](Socket& client) { client.read_until("never"); });
  std::string toml =
      fmt::format("listen = '127.0.0.1:0'\n[source.cdip]\nurl = '{}'\ntimeout = '1h'\n[source.ndbc]\nurl = '{}'\n",
                  stalled.url(), good.url());
  for (int id = 1; id <= 12; ++id) toml += fmt::format("[[station]]\nid = 'cdip:{}'\n", id);
  Process daemon(buoyd_with({"run", "--config", dir.write("buoyd.toml", toml + "[[station]]\nid = 'sim01'")}));
  CHECK(eventually([&] { return !sql(dir / "buoyd.db", "SELECT 1 FROM sea_states LIMIT 1").empty(); }));
  CHECK(daemon.stop() == 0);
}

TEST_CASE("the real 44013 files replayed over HTTP give 1075 sea states and the storm's three alerts", "[real]") {
  NEEDS_REAL_DATA()
  const TempDir dir;
  const MockServer receiver;
  const std::string config = dir.write("buoyd.toml", storm_config(receiver, station_44013, storm_44013));
  buoyd_ok({"demo", "--replay", real("data/ndbc/realtime/44013"), "--config", config, "--speed", "1e9", "--once"});
  CHECK(receiver.story("storm") == Words{"alert.fired 2022-05-08T18:50:00Z", "alert.resolved 2022-05-09T03:50:00Z",
                                         "alert.fired 2022-05-09T16:50:00Z", "alert.resolved 2022-05-11T01:50:00Z",
                                         "alert.fired 2022-05-11T11:50:00Z", "alert.resolved 2022-05-11T21:50:00Z"});
  const Json station =
      buoyd({"status", "--config", config, "--now", "2022-06-05T13:00Z", "--format", "json"}).json()["stations"][0];
  CHECK(station["records"] == 1075);
  CHECK(station["latest"]["hm0_m"].get<double>() == near(0.5449, 1e-4));
  CHECK(station["rolling"]["24h"]["count"] == 24);
  CHECK(station["rolling"]["24h"]["j_kw_m"]["mean"].get<double>() == near(0.9065, 1e-4));
  CHECK(station["rolling"]["7d"]["count"] == 168);
  CHECK(station["rolling"]["7d"]["j_kw_m"]["mean"].get<double>() == near(0.8609, 1e-4));
}

}  // namespace buoyd::test
