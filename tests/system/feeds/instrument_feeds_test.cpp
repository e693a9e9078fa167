#include <algorithm>

#include <fmt/format.h>

#include "support/buoy_samples.h"
#include "support/rig.h"
#include "support/scripted_buoys.h"

namespace buoyd::test {
namespace {

const Time watch_begins = at("2024-03-10T12:00Z");
const std::string own_berth = "[[station]]\nid = 'local:berth'\ndepth_m = 60\n";
const std::string moored_berth = own_berth + "latitude = 44.5\nlongitude = -124.25\n";
const std::string spotter_entry = "[[station.feed]]\nsource = 'spotter'\nid = 'SPOT-1'\n";
const std::string erddap_entry =
    "[[station.feed]]\nsource = 'erddap'\nurl = '{feeds}/erddap'\ndataset = 'buoys'\n"
    "where = { station_id = 'SIM-B' }\n";
const std::string storm_alert = "[[alert]]\nname = 'storm'\nwhen = 'hm0_m > 4'\n";

std::string folder_entry(const std::string& path, const std::string& keys = "") {
  return fmt::format("[[station.feed]]\nsource = 'folder'\npath = '{}'\nsettle = '0s'\npoll = '10m'\n{}\n", path, keys);
}

/// From 2 m, six hours before the watch begins, it rises by 0.3 m an hour: 3.95 m at 12:30 and 4.1 m at 13:00.
std::optional<double> rising_sea(Time time) {
  const double hours = in_hours(time - (watch_begins - 6h));
  return hours < 0 ? std::nullopt : std::optional{2 + 0.3 * hours};
}

struct InstrumentSite : Rig {
  explicit InstrumentSite(const std::string& toml) : Rig(watch_begins, "listen = '127.0.0.1:0'\n" + toml) {
    buoys.height = &rising_sea;
    serve(buoys);
  }
  ~InstrumentSite() { serve(shelf); }
  InstrumentSite(const InstrumentSite&) = delete;
  InstrumentSite& operator=(const InstrumentSite&) = delete;

  /// As a Waverider's shore station does, for each half hour of the period.
  void write_spt_files(const std::string& folder, Period period) {
    fs::create_directories(dir / folder);
    for (Time time = period.from; time <= period.to; time += 30min) {
      const std::string stamp = format_time(time);
      const std::string name = fmt::format("{}/buoy}}{}h{}Z.spt", folder, stamp.substr(0, 13), stamp.substr(14, 2));
      const std::string text = datawell_spt_of(directional_sea(time, {{rising_sea(time).value()}}, waverider_grid()));
      schedule(std::max(time, clock.now()), [this, name, text] { dir.write(name, text); });
    }
  }

  /// Takes the lock under which the server reads them.
  void serve_changed_buoys() { serve(buoys); }

  [[nodiscard]] Process daemon() const { return Process(buoyd_with(Words{"run"} + options())); }

  ScriptedBuoys buoys;
};

}  // namespace

TEST_CASE("a Spotter, an ERDDAP data set and a folder of .spt files each give an alert and a chart", "[system]") {
  const std::string entry =
      GENERATE(as<std::string>(), spotter_entry, erddap_entry, folder_entry("waverider", "files = '*.spt'"));
  InstrumentSite site(own_berth + entry + storm_alert);
  const bool is_folder = contains(entry, "folder");
  if (is_folder) site.write_spt_files("waverider", {watch_begins - 6h, watch_begins + 2h});
  site.run_for(2h + 20min);
  CHECK(site.receiver.story("storm") == Words{"alert.fired 2024-03-10T13:00:00Z"});
  CHECK(site.receiver.messages("stale").empty());
  const Json station = site.station();
  CHECK(station["feeds"][0]["error"].is_null());
  CHECK(station["latitude"] == (is_folder ? Json() : Json(44.5)));

  Process daemon = site.daemon();
  const Json chart = fetch(daemon.url() + "/api/v1/stations/local:berth/series?from=2024-03-10T06:00Z").json();
  const Json& points = chart.at("series").at(0).at("points");
  REQUIRE(points.size() == 17);
  for (const Json& point : points)
    CHECK(point[1].get<double>() == within(rising_sea(at(point[0].get<std::string>())).value(), 0.01));
}

TEST_CASE("a Spotter that is taken ashore is adrift and then silent, and never a calm", "[system]") {
  InstrumentSite site(moored_berth + spotter_entry + "[[alert]]\nname = 'calm'\nwhen = 'hm0_m < 1'");
  site.buoys.height = [](Time time) { return time > watch_begins ? 0.3 : rising_sea(time); };
  site.buoys.position = [](Time time) { return Position{44.5, time > watch_begins ? -124.1 : -124.25}; };
  site.serve_changed_buoys();
  site.run_for(4h);
  CHECK(site.receiver.messages("calm").empty());
  CHECK(site.receiver.story("adrift") == Words{"alert.fired 2024-03-10T13:00:00Z"});
  CHECK(site.receiver.messages("stale").size() == 1);
  CHECK_THAT(site.station()["feeds"][0]["error"].dump(), Contains("11.9 km from the station"));
}

TEST_CASE("a revised ERDDAP row replaces the stored one, and an outage is caught up", "[system]") {
  InstrumentSite site(own_berth + erddap_entry);
  site.schedule(watch_begins + 1min, [&] {
    site.feeds.set_handler([](const HttpRequest&) { return HttpResponse{503, "", ""}; });
  });
  site.schedule(watch_begins + 4h, [&] {
    site.buoys.height = [](Time time) { return time == watch_begins - 1h ? 3.75 : rising_sea(time); };
    site.serve(site.buoys);
  });
  site.run_for(5h + 20min);
  CHECK(site.count("sea_states") == 23);
  CHECK(std::stod(site.sql("SELECT hm0_m FROM sea_states WHERE time LIKE '%T11:00%'").at(0)) == near(3.75, 0.02));
  const auto stale = site.receiver.messages("stale");
  REQUIRE(stale.size() == 2);
  CHECK_THAT(stale[0].dump(), Contains("The feed fails") && Contains("HTTP 503"));
}

TEST_CASE("backfill says its size first, and joins a Spotter's history to its live data", "[system]") {
  InstrumentSite site(moored_berth + spotter_entry);
  site.buoys.step = 24h;
  site.buoys.height = deployed({});
  site.serve_changed_buoys();
  const Result result = buoyd(Words{"backfill", "--station", "local:berth", "--from", "2024-01"} + site.options());
  CHECK(result.status == 0);
  CHECK_THAT(result.err, Contains("spotter SPOT-1 history: to download:") && Contains("16 MB"));
  CHECK(site.count("sea_states") == 70);
}

TEST_CASE("a power log is no silent buoy, and does not keep a silent buoy fresh", "[system]") {
  const std::string mapped = folder_entry("scada", "columns = { P_active = 'measured_kw:W' }");
  const auto [feeds, column, is_stale] = GENERATE_REF(table<std::string, std::string, bool>({
      {mapped, "P_active", false},
      {folder_entry("scada"), "measured_kw", false},
      {mapped + folder_entry("empty"), "P_active", true},
      {mapped + spotter_entry, "P_active", true},
  }));
  InstrumentSite site(moored_berth + feeds);
  const bool buoy_was_heard = is_stale && GENERATE(false, true);
  site.buoys.height = deployed({watch_begins - 1h, buoy_was_heard ? watch_begins : earliest_time});
  site.serve_changed_buoys();
  for (const char* folder : {"scada", "empty"}) fs::create_directories(site.dir / folder);
  std::string log = "time," + column + "\n";
  for (int hour = 0; hour <= 4; ++hour) log += fmt::format("{},{}\n", format_time(watch_begins + hour * 1h), 50 + hour);
  site.dir.write("scada/log.csv", log);
  site.run_for(4h + 20min);
  CHECK(site.sql("SELECT count(measured_kw) FROM device_power") == Words{"5"});
  CHECK(site.receiver.messages("stale").size() == (is_stale ? 1 : 0));
  CHECK(site.station()["stale"] == is_stale);
}

TEST_CASE("two feeds of one source on a station each have their own health", "[system]") {
  InstrumentSite site(own_berth + folder_entry("mast") + folder_entry("gone"));
  fs::create_directories(site.dir / "mast");
  CHECK_FALSE(site.run_once());
  CHECK(site.sql("SELECT name || ' ' || failures FROM feeds ORDER BY name") == Words{"folder gone 1", "folder mast 0"});
}

TEST_CASE("a Spotter's token is in no output, page or table, and follows no redirect", "[system]") {
  InstrumentSite site(moored_berth + spotter_entry);
  const MockServer elsewhere;
  const int status = GENERATE(302, 400);
  site.feeds.set_handler([&](const HttpRequest& request) {
    const Json echo{{"message", "no such buoy for " + request.header("token").insert(0, "key ")}};
    return HttpResponse{status, "application/json", dump(echo), {{"Location", elsewhere.url() + "/api/wave-data"}}};
  });
  Process daemon = site.daemon();
  const std::string url = daemon.url();
  REQUIRE(eventually([&] { return site.sql("SELECT failures FROM feeds") == Words{"1"}; }));
  std::string seen;
  for (const char* path : {"/metrics", "/api/v1/stations", "/api/v1/health"}) seen += fetch(url + path).body;
  daemon.stop();
  seen += daemon.out() + daemon.err();
  for (const Words& command : {Words{"check"}, {"status"}, {"backfill", "--station", "local:berth"}}) {
    const Result result = buoyd(command + site.options());
    seen += result.out + result.err;
  }
  for (const auto& file : fs::directory_iterator(site.dir.path())) {
    if (file.path().extension() != ".toml") seen += read_file(file.path());
  }
  CHECK(site.feeds.requests().at(0).header("token") == "simulated-token");
  CHECK(contains(seen, fmt::format("HTTP {}", status)));
  CHECK_FALSE(contains(seen, "simulated-token"));
  CHECK(elsewhere.requests().empty());
}

}  // namespace buoyd::test
