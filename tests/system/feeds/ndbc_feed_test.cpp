#include <future>

#include <openssl/hmac.h>

#include "support/rig.h"
#include "support/samples.h"
#include "text/base64.h"

namespace buoyd::test {
namespace {

const Time ndbc_start = at("2024-01-01");
const std::string site = R"(
[[station]]
id = "46050"
depth_m = 100
[[alert]]
name = "storm"
when = "hm0_m > 4"
)";

struct Buoy : Rig {
  explicit Buoy(Time now, const std::string& toml = site) : Rig(now, toml) {}
  void publish(const std::vector<double>& heights) {
    shelf.put("46050.data_spec", realtime_density(seas(ndbc_start, heights)));
  }
};

}  // namespace

TEST_CASE("late and revised rows and late directions are taken in", "[system]") {
  Buoy buoy(ndbc_start + 4h);
  auto records = seas(ndbc_start, {1, 1, 1, 1, 1});
  buoy.shelf.put("46050.data_spec", realtime_density({records[0], records[2], records[3]}));
  buoy.shelf.put("46050.swdir", realtime_directions("alpha1", {records[0]}, 200));
  buoy.schedule(ndbc_start + 4h + 30min, [&] {
    records[2] = sea(ndbc_start + 2h, 1.5);
    buoy.shelf.put("46050.data_spec", realtime_density(records));
  });
  buoy.schedule(ndbc_start + 5h, [&] {
    CHECK(buoy.count("sea_states WHERE theta_j_deg IS NULL") == 5);
    for (const auto& [file, kind, value] :
         {std::tuple{"swdir", "alpha1", 200.0}, {"swdir2", "alpha2", 200}, {"swr1", "r1", 0.9}, {"swr2", "r2", 0.7}}) {
      buoy.shelf.put(std::string("46050.") + file, realtime_directions(kind, records, value));
    }
  });
  buoy.run_for(2h);
  CHECK(buoy.sql("SELECT round(hm0_m, 1) || ' ' || round(theta_j_deg) FROM sea_states") ==
        Words{"1.0 200.0", "1.0 200.0", "1.5 200.0", "1.0 200.0", "1.0 200.0"});
}

TEST_CASE("a direction or weather file that does not come holds up no alert", "[system]") {
  const std::string stalled = GENERATE(".swdir", ".txt");
  std::promise<void> alerted;
  const auto alert = alerted.get_future();
  std::atomic<bool> came_first = false;
  Buoy buoy(ndbc_start + 2h);
  buoy.publish({3.0, 3.5});
  buoy.receiver.set_handler([&](const HttpRequest& request) {
    if (contains(request.body, "storm")) alerted.set_value();
    return HttpResponse{204, "", ""};
  });
  buoy.schedule(ndbc_start + 2h + 1min, [&] {
    buoy.publish({3.0, 3.5, 4.5});
    buoy.feeds.set_handler([&](const HttpRequest& request) {
      if (request.path.ends_with(stalled)) came_first = alert.wait_for(60s) == std::future_status::ready;
      return replay::answer_as_provider(buoy.shelf, request, buoy.clock.now());
    });
  });
  buoy.run_for(15min);
  CHECK(came_first);
  CHECK(buoy.receiver.story("storm") == Words{"alert.fired 2024-01-01T02:00:00Z"});
}

TEST_CASE("routine polls are conditional and read only the head and a gap brings the whole file", "[system]") {
  Buoy buoy(ndbc_start + 100h);
  buoy.publish(std::vector(40, 1.0));
  buoy.schedule(ndbc_start + 101h, [&] {
    const auto request = buoy.feeds.requests().end()[-2];
    CHECK_THAT(request.header("range"), Contains("bytes=0-"));
    CHECK_FALSE(request.header("if-none-match").empty());
    CHECK_THAT(request.header("user-agent"), Contains("buoyd/"));
    buoy.publish(std::vector(100, 1.0));
  });
  buoy.run_for(2h);
  CHECK(buoy.count("sea_states") == 100);
  CHECK(buoy.feeds.requests().front().header("accept-encoding") == "gzip");
}

TEST_CASE("a page or an empty or cut reply stores nothing false and shows as the feed's error and is tried again",
          "[system]") {
  Buoy buoy(ndbc_start + 3h);
  const std::string good = realtime_density(seas(ndbc_start, {2, 2, 2}));
  const auto [body, cause] = GENERATE_COPY(table<std::string, std::string>(
      {{"<html><body>Maintenance</body></html>", "HTML"}, {"", "empty"}, {good.substr(0, 300), "cut short"}}));
  buoy.shelf.put("46050.data_spec", body);
  buoy.schedule(ndbc_start + 4h, [&] {
    CHECK(buoy.count("sea_states") == 0);
    CHECK_THAT(buoy.station()["feeds"][0]["error"].get<std::string>(), Contains(cause) && Contains("HTTP 20"));
    buoy.shelf.put("46050.data_spec", good);
  });
  buoy.run_for(3h);
  CHECK(buoy.count("sea_states") == 3);
  CHECK(buoy.station()["feeds"][0]["ok"] == true);
}

TEST_CASE("a station with only a weather file alerts on its reported height and says so", "[system]") {
  Buoy buoy(ndbc_start + 1h);
  CHECK_FALSE(buoy.run_once());
  buoy.shelf.put("46050.txt", met_header + met_row(ndbc_start, 10, "4.5"));
  CHECK(buoy.run_once());
  CHECK(buoy.count("sea_states") == 0);
  CHECK_THAT(buoy.receiver.messages("storm").at(0)["data"]["message"].get<std::string>(), Contains("as reported"));
  CHECK(buoy.station()["reports"]["wind_m_s"]["value"].get<double>() == Approx(10 * std::pow(2.5, 0.14)));
}

TEST_CASE("old news pages nobody and a restart repeats nothing and silence gives no all-clear", "[system]") {
  Buoy buoy(ndbc_start + 9h);
  buoy.publish({3, 4.5, 3, 3, 3, 3, 3, 3, 3, 4.5});
  buoy.run_for(1h);
  buoy.run_for(12h);
  CHECK(buoy.receiver.story("storm") == Words{"alert.fired 2024-01-01T09:00:00Z"});
  CHECK(buoy.receiver.story("stale") == Words{"alert.fired 2024-01-01T12:01:00Z"});
  CHECK(buoy.count("alert_history WHERE outcome = 'history'") == 2);
}

TEST_CASE("the history is listed by time across rules", "[system]") {
  Buoy buoy(ndbc_start + 20h, site + "[[alert]]\nname = 'swell'\nwhen = 'hm0_m > 2.3'\n");
  buoy.publish({1, 2.5, 4.2, 2.5, 2.2});
  buoy.run_once();
  Words rules;
  const Json listed = buoy.ask({"alerts", "--to", "2024-01-01T05:00Z"});
  for (const Json& message : listed["alerts"]) rules.push_back(message["rule"]);
  CHECK(rules == Words{"swell", "storm", "storm", "swell"});
}

TEST_CASE("after downtime the daemon catches up and calls no buoy silent", "[system]") {
  Buoy buoy(ndbc_start);
  std::vector<double> heights(72, 3);
  heights[20] = 4.5;
  buoy.publish(heights);
  buoy.run_for(2h);
  buoy.clock.set(ndbc_start + 70h);
  buoy.run_for(10min);
  CHECK(buoy.count("sea_states") == 71);
  CHECK(buoy.receiver.requests().empty());
}

TEST_CASE("a station can borrow its wind", "[system]") {
  Buoy buoy(ndbc_start,
            site +
                "[[station]]\nid = '46229'\nwind_from = '46050'\n[[alert]]\nname = 'gale'\nwhen = 'wind_m_s > "
                "17'\nstations = ['46229']");
  buoy.shelf.put("46050.txt", met_header + met_row(ndbc_start + 1h, 20) + met_row(ndbc_start, 5));
  buoy.run_for(2h);
  CHECK(buoy.receiver.story("gale") == Words{"alert.fired 2024-01-01T01:00:00Z"});
}

TEST_CASE("a webhook is signed and keeps its id through retries", "[system]") {
  Buoy buoy(ndbc_start);
  const std::string key = "0123456789abcdef01234567";
  buoy.config.sinks[0].settings.values["secret"] = "whsec_" + to_base64(key);
  buoy.publish({5});
  buoy.receiver.set_handler([](const HttpRequest&) { return HttpResponse{503, "", ""}; });
  CHECK_FALSE(buoy.run_once());
  buoy.receiver.set_handler([](const HttpRequest&) { return HttpResponse{200, "", ""}; });
  CHECK(buoy.run_once());

  const auto requests = buoy.receiver.requests();
  REQUIRE(requests.size() == 2);
  CHECK(requests[0].header("webhook-id") == requests[1].header("webhook-id"));
  const std::string text = fmt::format("{}.{}.{}", requests[1].header("webhook-id"),
                                       requests[1].header("webhook-timestamp"), requests[1].body);
  std::array<unsigned char, 32> digest{};
  HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()), reinterpret_cast<const unsigned char*>(text.data()),
       text.size(), digest.data(), nullptr);
  CHECK(requests[1].header("webhook-signature") == "v1," + to_base64(std::string(digest.begin(), digest.end())));
}

TEST_CASE("when the spectra stop and the reports go on a storm is still told and no old calm looks live", "[system]") {
  Buoy buoy(ndbc_start);
  buoy.publish({1});
  std::string reports = met_header;
  for (int hour = 9; hour > 0; --hour) reports += met_row(ndbc_start + hour * 1h, 20, "5.0");
  buoy.shelf.put("46050.txt", reports);
  buoy.run_for(8h);
  CHECK(buoy.receiver.story("storm") == Words{"alert.fired 2024-01-01T02:00:00Z"});
  CHECK(buoy.station()["latest_stale"] == true);
  CHECK_THAT(buoyd_ok(Words{"status"} + buoy.options()), Contains("no usable spectrum since"));
  buoy.run_for(8h);
  CHECK(buoy.receiver.story("no_spectra") == Words{"alert.fired 2024-01-01T06:01:00Z"});
}

TEST_CASE("half a day of suspect records is told and a good one ends it", "[system]") {
  Buoy buoy(ndbc_start);
  std::vector<double> heights(16, 0.2);
  heights.front() = heights.back() = 1;
  buoy.publish(heights);
  buoy.run_for(16h);
  const auto told = buoy.receiver.messages("suspect");
  REQUIRE(told.size() == 2);
  CHECK_THAT(told[0]["timestamp"].get<std::string>(), Contains("T13:"));
  CHECK(told[1]["type"] == "alert.resolved");
}

}  // namespace buoyd::test
