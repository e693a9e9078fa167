#include "support/rig.h"
#include "support/samples.h"

namespace buoyd::test {
namespace {

const Time start = at("2024-01-01");

std::shared_ptr<CdipFile> file_of(Time first, std::size_t count) {
  return std::make_shared<CdipFile>(seas(first, std::vector(count, 2.0), 30min));
}

struct Waverider : Rig {
  explicit Waverider(Time now) : Rig(now, "[[station]]\nid = 'cdip:139'") {}
  void publish(std::shared_ptr<const Dataset> file) { shelf.put("139p1_rt.nc", std::move(file)); }
  HttpResponse answer(const HttpRequest& request) const {
    return replay::answer_as_provider(shelf, request, clock.now());
  }
};

}  // namespace

TEST_CASE("a server that refuses raw brackets gives its records and its depth", "[system]") {
  Waverider buoy(start + 24h);
  buoy.publish(file_of(start, 10));
  REQUIRE(fetch(buoy.feeds.url() + "/dodsC/cdip/realtime/139p1_rt.nc.dods?waveTime[0:1:1]").status == 400);
  CHECK(buoy.run_once());
  CHECK(buoy.count("sea_states") == 10);
  CHECK(buoy.station()["depth_m"] == 100);
}

TEST_CASE("a 200 reply cut inside the spectra is an error and stores nothing", "[system]") {
  Waverider buoy(start + 24h);
  buoy.publish(file_of(start, 10));
  buoy.feeds.set_handler([&](const HttpRequest& request) {
    HttpResponse response = buoy.answer(request);
    if (contains(request.query, "waveEnergyDensity")) response.body.resize(response.body.size() - 700);
    return response;
  });
  CHECK_FALSE(buoy.run_once());
  CHECK(buoy.count("sea_states") == 0);
  CHECK_THAT(buoy.station()["feeds"][0]["error"].get<std::string>(), Contains("cut short") && Contains("HTTP 200"));
}

TEST_CASE("a file that shrinks from 500 records to 3 between two requests gives those 3", "[system]") {
  Waverider buoy(start + 300h);
  buoy.publish(file_of(start, 500));
  const std::string trigger = GENERATE(".dds", ".dods");
  buoy.feeds.set_handler([&](const HttpRequest& request) {
    HttpResponse response = buoy.answer(request);
    if (request.path.ends_with(trigger)) buoy.publish(file_of(start + 298h, 3));
    return response;
  });
  CHECK(buoy.run_once());
  CHECK(buoy.sql("SELECT time FROM sea_states") ==
        Words{"2024-01-13T10:00:00Z", "2024-01-13T10:30:00Z", "2024-01-13T11:00:00Z"});
}

TEST_CASE("a record stamped 0 or far in the future is set aside and polling goes on", "[system]") {
  Waverider buoy(start + 2h);
  const auto file = file_of(start, 8);
  file->arrays["waveTime"][2] = GENERATE(0.0, 2.1e9);
  buoy.publish(file);
  buoy.run_for(2h);
  CHECK(buoy.count("sea_states") == 7);
  CHECK(buoy.station()["latest"]["time"] == "2024-01-01T03:30:00Z");
}

TEST_CASE("after a day of 503 with back-off and a stale alert all 48 new records arrive", "[system]") {
  Waverider buoy(start + 1h);
  buoy.publish(file_of(start, 51));
  std::size_t before_outage = 0;
  buoy.schedule(start + 1h + 5min, [&] {
    before_outage = buoy.feeds.requests().size();
    buoy.feeds.set_handler([](const HttpRequest&) { return HttpResponse{503, "text/html", "<html>Busy</html>"}; });
  });
  buoy.schedule(start + 25h, [&] {
    CHECK(buoy.feeds.requests().size() - before_outage < 40);
    CHECK(buoy.station()["stale"] == true);
    CHECK_THAT(buoy.station()["feeds"][0]["error"].get<std::string>(), Contains("503"));
    buoy.serve(buoy.shelf);
  });
  buoy.run_for(26h);
  CHECK(buoy.count("sea_states") == 3 + 48);
  CHECK(buoy.receiver.messages("stale").size() == 2);
}

TEST_CASE("a server that refuses over 100 records gives all 250 with no gap or double", "[system]") {
  Waverider buoy(start + 200h);
  buoy.publish(file_of(start, 250));
  buoy.feeds.set_handler([&](const HttpRequest& request) {
    const HttpResponse response = buoy.answer(request);
    const auto size = response.body.find("waveTime = ");
    const bool too_many = request.path.ends_with(".dods") && std::stoi(response.body.substr(size + 11)) > 100;
    return too_many ? HttpResponse{403, "text/plain", "Error { code = 403; message = \"Request too big\"; };"}
                    : response;
  });
  CHECK(buoy.run_once());
  CHECK(buoy.sql("SELECT count(DISTINCT time) || ' ' || max(time) FROM sea_states") ==
        Words{"250 2024-01-06T04:30:00Z"});
}

TEST_CASE("a buoy that leaves its watch circle or keeps failing its checks raises an alert", "[system]") {
  Waverider buoy(start);
  const auto file = file_of(start, 10);
  const Dimension fixes{"gpsTime", 10};
  file->add("metaDeployLatitude", Variable::Type::float32, {}, {44});
  file->add("metaDeployLongitude", Variable::Type::float32, {}, {-124});
  file->add("gpsTime", Variable::Type::int32, {fixes}, file->arrays["waveTime"]);
  file->add("gpsLatitude", Variable::Type::float32, {fixes},
            {44, 44.02, 44.001, -999.99, 44.01, 44.02, 44.03, 44.04, 44.05, 44.06});
  file->add("gpsLongitude", Variable::Type::float32, {fixes}, std::vector(10, -124.0));
  file->arrays["waveFlagPrimary"] = {1, 4, 4, 4, 4, 4, 4, 4, 4, 1};
  buoy.publish(file);
  buoy.run_for(5h);
  CHECK(buoy.receiver.story("adrift") == Words{"alert.fired 2024-01-01T02:30:00Z"});
  CHECK(buoy.receiver.messages("quality").size() == 2);
}

}  // namespace buoyd::test
