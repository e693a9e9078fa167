#include "app/ingest/station_lists.h"

#include "store/stations.h"
#include "support/basics.h"

namespace buoyd::test {
namespace {

FetchedDirectory two_listed_buoys() {
  FetchedDirectory fetched;
  fetched.directory.add({"ndbc:46050", "Stonewall Bank", "", Position{44.7, -124.5}, true});
  fetched.directory.add({"cdip:139", "Umpqua Offshore", "", Position{43.8, -124.6}, false});
  return fetched;
}

}  // namespace

TEST_CASE("a provider's lists are asked for only if it has a watched station whose data states no place") {
  const TempDir dir;
  store::Database database(dir / "sea.db", store::Database::Access::write);
  const Config config = parse_config("[[station]]\nid = '46050'\n[[station]]\nid = '139'", "site.toml");
  const auto add_station = [&](const std::string& id) {
    store::Station station;
    station.id = id;
    store::Transaction transaction(database);
    store::save_station(database, station);
    transaction.commit();
  };
  add_station("cdip:139");
  add_station("ndbc:46022");
  CHECK(lists_for_watched_stations(database, config).empty());

  add_station("ndbc:46050");
  CHECK(lists_for_watched_stations(database, config).size() == 2);
  update_listed_stations({database, config, at("2024-01-01")}, two_listed_buoys());
  CHECK(store::find_station(database, "ndbc:46050")->site.name == "Stonewall Bank");
  CHECK(store::find_station(database, "cdip:139")->site.name.empty());
  CHECK(lists_for_watched_stations(database, config).size() == 2);
}

TEST_CASE("a station search advises the nearest active buoy, and a depth only where the data gives none") {
  FetchedDirectory fetched = two_listed_buoys();
  CHECK_THAT(search_stations(fetched, {"", Position{43.8, -124.6}}).advice,
             Contains("ndbc:46050") && Contains("# depth_m = 100  # from the station's page at NDBC"));
  CHECK_THAT(search_stations(fetched, {"umpqua", {}}).advice, Contains("cdip:139") && !Contains("depth_m"));
  CHECK_THROWS_WITH(search_stations(fetched, {"eel", {}}), "no station of NDBC or CDIP matches \"eel\"");

  fetched.add({"list.xml", nullptr}, {503, "", "", false, "", "", {}});
  CHECK(fetched.failures == std::vector<std::string>{"list.xml: HTTP 503"});
  CHECK_THROWS_WITH(search_stations(fetched, {"eel", {}}), Contains("in the lists that could be fetched"));
}

}  // namespace buoyd::test
