#include "app/monitor/wall.h"

#include <set>

#include "app/monitor/recent_changes.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

const Time wall_noon = at("2024-01-01T12:00:00Z");

void measure_now(StoredSite& site, double height_m, const std::string& id = "") {
  site.store_sea_states(samples_of(Quantity::hm0_m, site.now, {height_m}), id);
}

Json first_on_wall(StoredSite& site) {
  return wall_json(site.context(), "", 0)["stations"][0];
}

}  // namespace

TEST_CASE("on the wall a silent station has no figure, and a storm outlasts the silence") {
  StoredSite site(wall_noon);
  CHECK(first_on_wall(site)["problems"] == Json::array({"NO DATA yet"}));

  measure_now(site, 1.5);
  CHECK(first_on_wall(site)["level"] == "normal");
  CHECK(first_on_wall(site)["tile"]["height"]["value"] == 1.5);
  CHECK(wall_json(site.context(), "", 0)["banners"].empty());

  site.now += 5h;
  CHECK(first_on_wall(site)["level"] == "stale");
  CHECK(first_on_wall(site)["tile"]["height"]["value"].is_null());

  site.now += 24h;
  measure_now(site, 4.2);
  CHECK(first_on_wall(site)["problems"][0] == "STORM");

  site.now += 5h;
  CHECK(first_on_wall(site)["problems"] == Json::array({"STORM when last heard", "NO DATA for 5 h"}));
  const Json banners = wall_json(site.context(), "", 0)["banners"];
  CHECK(banners[0]["title"] == "STORM");
  CHECK(banners[1]["title"] == "NO DATA");
}

TEST_CASE("the wall takes its storm height from the alert named storm") {
  StoredSite site(wall_noon, "station = [{id = 'local:a'}]\nalert = [{name = 'storm', when = 'hm0_m > 8 ft'}]");
  measure_now(site, 2.5);
  CHECK(first_on_wall(site)["level"] == "alarm");
}

TEST_CASE("the wall shows a reported height where the spectra have stopped, and says when there is no height") {
  StoredSite site(wall_noon);
  site.store_reports(samples_of(Quantity::wind_m_s, site.now, {8}));
  CHECK(first_on_wall(site)["level"] == "no_waves");
  measure_now(site, 1);
  site.now += 4h;
  site.store_reports(samples_of(Quantity::reported_hs_m, site.now, {2}));
  const Json tile = first_on_wall(site)["tile"];
  CHECK(tile["height"]["quantity"] == "reported_hs_m");
  CHECK(tile["height"]["value"] == 2);
  CHECK(tile["figures"][0]["quantity"] == "wind_m_s");
  CHECK(tile["figures"][0]["value"].is_null());
}

TEST_CASE("the wall marks an estimated power, and shows what a device measures") {
  using enum Quantity;
  StoredSite site(wall_noon);
  site.store_sea_states({{site.now, values_of({{hm0_m, 2}, {tp_s, 10}})}});
  std::vector<double> swinging_kw;
  for (int minute = 0; minute < 30; ++minute) swinging_kw.push_back(minute % 2 == 0 ? 30 : 54);
  site.store_reports(samples_of(measured_kw, site.now - 30min, swinging_kw, 1min), ReportKind::power);
  const Json tile = first_on_wall(site)["tile"];
  CHECK(tile["height"]["estimated"] == false);
  CHECK(tile["figures"].front()["quantity"] == "j_kw_m");
  CHECK(tile["figures"].front()["estimated"] == true);
  CHECK(tile["figures"].back()["quantity"] == "measured_kw");
  CHECK(tile["figures"].back()["value"] == 42);
  CHECK(tile["figures"].back()["age_s"] == 60);
}

TEST_CASE("the wall shows a storm that is reported just after the spectra have stopped") {
  StoredSite site(wall_noon);
  measure_now(site, 2);
  site.now += 2h;
  site.store_reports(samples_of(Quantity::reported_hs_m, site.now, {6}));
  CHECK(first_on_wall(site)["tile"]["height"]["value"] == 6);
  CHECK(wall_json(site.context(), "", 0)["banners"][0]["title"] == "STORM");
}

TEST_CASE("the wall warns of a storm in the next two days, and draws no stale forecast") {
  StoredSite site(wall_noon);
  measure_now(site, 1);
  std::vector<double> heights(97, 1);
  heights[30] = 5;
  heights[60] = 9;
  site.store_forecast("swan", wall_noon, samples_of(Quantity::hm0_m, wall_noon, heights));
  CHECK(first_on_wall(site)["problems"] == Json::array({"storm due Tue 18:00"}));
  CHECK(first_on_wall(site)["tile"]["forecast"]["summary"] == "up to 5.0 m Tue 18:00");
  CHECK(wall_json(site.context(), "", 0)["banners"][0]["title"] == "STORM DUE");
  site.now += 40h;
  CHECK(first_on_wall(site)["tile"]["forecast"]["points"].empty());
}

TEST_CASE("past twenty stations, one in trouble keeps its tile and the others all get a turn") {
  std::string config;
  for (int i = 0; i < 23; ++i) config += "[[station]]\nid = 'local:s" + std::to_string(i) + "'\n";
  StoredSite site(wall_noon, config);
  for (int i = 0; i < 23; ++i) measure_now(site, i == 22 ? 5 : 1, "local:s" + std::to_string(i));
  std::multiset<std::string> tiled;
  for (const std::size_t turn : {0U, 1U}) {
    const Json wall = wall_json(site.context(), "", turn);
    for (const Json& station : wall["stations"]) {
      if (!station["tile"].is_null()) tiled.insert(station["id"].get<std::string>());
    }
  }
  CHECK(tiled.size() == 2 * most_wall_tiles);
  CHECK(tiled.count("local:s22") == 2);
  CHECK(std::set(tiled.begin(), tiled.end()).size() == 23);
}

TEST_CASE("a page learns which stations have changed, or that this cannot be told") {
  StoredSite site(wall_noon);
  const Json first = recent_changes_json(site.context(), {});
  CHECK(first["stations"].is_null());
  const auto last = first["last"].get<std::int64_t>();
  CHECK(recent_changes_json(site.context(), last)["stations"] == Json::array());
  measure_now(site, 1);
  CHECK(recent_changes_json(site.context(), last)["stations"] == Json::array({"local:berth"}));
  CHECK(recent_changes_json(site.context(), last + 100)["stations"].is_null());
}

}  // namespace buoyd::test
