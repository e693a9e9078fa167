#include "sources/station_ids.h"

#include "support/basics.h"

namespace buoyd::test {

TEST_CASE("a bare station id finds its provider") {
  CHECK(parse_station_id("46050").text() == "ndbc:46050");
  CHECK(parse_station_id("NDBC:42A01").text() == "ndbc:42a01");
  CHECK(parse_station_id("36").text() == "cdip:036");
  CHECK(parse_station_id("berth-2").text() == "local:berth-2");
  CHECK_THROWS_AS(parse_station_id("ndbc:../x"), UsageError);
}

TEST_CASE("a wrong station id is refused with an example of each provider's") {
  CHECK_THROWS_WITH(parse_station_id(GENERATE("cdip:1234", "ndbc:12", "coops:9435380", "local:a/b", ":46050", "")),
                    Contains("is not a station id; write ndbc:46050, cdip:139, or local:NAME for your own buoy"));
  CHECK(parse_station_id(" Local : 46050").text() == "local:46050");
}

TEST_CASE("a buoy's WMO id is its own code, or what its data states, or what is known of it") {
  CHECK(wmo_id_of({"ndbc", "46050"}, "99999") == "46050");
  CHECK(wmo_id_of({"cdip", "139"}, "99999") == "99999");
  CHECK(wmo_id_of({"cdip", "139"}, "") == "46229");
  CHECK(wmo_id_of({"local", "139"}, "").empty());
}

}  // namespace buoyd::test
