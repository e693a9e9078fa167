#include "app/common/station_notes.h"
#include "support/rig.h"

namespace buoyd::test {
namespace {

const std::string gauged_berth = "[[station]]\nid = 'local:berth'\ntide_gauge = 9435380\n";
const HttpResponse no_tide{200, "", R"({"error": {"message": "No Predictions data was found."}})"};

/// A sea that stands still, 2 m above MLLW and 0.7 m above MSL, with a value at each midnight that is asked for.
HttpResponse still_tide(const HttpRequest& request) {
  const auto day = [&](const std::string& key) {
    return at(request.query.substr(request.query.find(key) + key.size(), 8));
  };
  Json rows = Json::array();
  for (Time time = day("begin_date="); time <= day("end_date="); time += 24h)
    rows.push_back({{"t", format_time(time)}, {"v", contains(request.query, "datum=MSL") ? "0.7" : "2.0"}});
  Json reply;
  reply[contains(request.query, "product=predictions") ? "predictions" : "data"] = rows;
  return {200, "", dump(reply)};
}

struct GaugedBerth : Rig {
  GaugedBerth() : Rig(at("2024-01-10T00:30Z"), gauged_berth) { feeds.set_handler(&still_tide); }

  /// Two months on, so that the live feed's own reach replaces none of what is stored.
  void return_with(const std::string& keys) {
    clock.set(clock.now() + Days{60});
    config.stations = parse_config(gauged_berth + keys, "site.toml").stations;
  }
  /// Leaves the database as the last release would have.
  void forget_datum() const { static_cast<void>(sql_write("DELETE FROM properties WHERE name LIKE 'tide%'")); }
  [[nodiscard]] std::int64_t sql_write(const std::string& statement) const {
    return store::Database(config.database, store::Database::Access::write).execute(statement);
  }
  [[nodiscard]] Words levels() const {
    return sql("SELECT DISTINCT coalesce(water_level_m, predicted_level_m) FROM station_reports");
  }
  [[nodiscard]] std::string notes() const {
    store::Database database(config.database, store::Database::Access::read);
    return join(provider_notes(database, station_named({database, config, clock.now()}, "local:berth")), " ");
  }
};

}  // namespace

TEST_CASE("a changed tide datum shifts the stored series, whether or not the old one was recorded", "[system]") {
  GaugedBerth site;
  REQUIRE(site.run_once());
  if (GENERATE(false, true)) site.forget_datum();
  site.return_with("tide_datum = 'MSL'");
  for (int run = 0; run < 2; ++run) CHECK(site.run_once());
  CHECK(site.levels() == Words{"0.7"});
  CHECK(site.sql("SELECT DISTINCT round(max, 3) FROM days WHERE quantity LIKE '%level%'") == Words{"0.7"});
  CHECK_THAT(site.notes(), Contains("to MSL") && Contains("-1.300 m"));
}

TEST_CASE("levels of an unrecorded datum are left as they are, and a step among them is told of", "[system]") {
  GaugedBerth site;
  REQUIRE(site.run_once());
  site.forget_datum();
  const bool stepped = GENERATE(false, true);
  if (stepped)
    CHECK(site.sql_write("UPDATE reports SET water_level_m = 0.7 WHERE kind = 2 AND time < unixepoch('2024-01-01')") >
          0);
  CHECK(site.run_once());
  CHECK(contains(site.notes(), "has a step") == stepped);
  CHECK_THAT(site.notes(), !Contains("shifted"));
}

TEST_CASE("nothing is stored above a new datum while its shift cannot be measured", "[system]") {
  GaugedBerth site;
  REQUIRE(site.run_once());
  site.return_with("tide_datum = 'MSL'");
  site.feeds.set_handler([](const HttpRequest& request) {
    return contains(request.query, "end_date=202401") ? no_tide : still_tide(request);
  });
  CHECK_FALSE(site.run_once());
  CHECK(site.levels() == Words{"2.0"});
  CHECK_THAT(site.station()["feeds"][0]["error"].dump(), Contains("MLLW") && Contains("set tide_datum back"));
}

TEST_CASE("predictions that are denied are asked for again, at once and at the next poll", "[system]") {
  GaugedBerth site;
  int denials = GENERATE(1, 3);
  const bool at_once = denials == 1;
  site.feeds.set_handler([&](const HttpRequest& request) {
    return contains(request.query, "predictions") && denials-- > 0 ? no_tide : still_tide(request);
  });
  site.run_for(at_once ? 1min : 45min);
  CHECK(site.count("station_reports WHERE predicted_level_m") == 31);
  CHECK(contains(site.station()["feeds"][0].dump(), "no tide predictions") != at_once);
}

TEST_CASE("a station with only high and low waters gives a tide and no error", "[system]") {
  GaugedBerth site;
  const HttpResponse turns{200, "", R"({"predictions": [{"t": "2024-01-11 00:00", "v": "0.0", "type": "L"},
                                                        {"t": "2024-01-11 06:00", "v": "2.0", "type": "H"}]})"};
  site.feeds.set_handler(
      [&](const HttpRequest& request) { return contains(request.query, "interval=hilo") ? turns : no_tide; });
  CHECK(site.run_once());
  CHECK(site.sql("SELECT predicted_level_m FROM station_reports WHERE time LIKE '%T03:00%'") == Words{"1.0"});
  CHECK(site.station()["feeds"][0]["error"].is_null());
}

}  // namespace buoyd::test
