#include "base/geometry.h"
#include "base/random.h"
#include "base/series.h"
#include "support/basics.h"

namespace buoyd::test {

TEST_CASE("every usual spelling of an instant gives that instant") {
  const auto* spelling = GENERATE("2022-06-05T12:50:00Z", "2022-06-05 12:50", "2022/6/5 12:50:00", "2022-06-05t12:50z",
                                  "20220605 125000", "20220605.125000", "2022-06-05 14:50:00+02:00",
                                  "2022-06-05T05:50-0700", "2022-06-05 12:50:00.000 UTC", "2022-06-05 12:50 PM");
  CHECK(parse_time(spelling) == make_time({2022, 6, 5, 12, 50}));
}

TEST_CASE("a date that does not exist is no time") {
  CHECK_FALSE(
      parse_time(GENERATE("2023-02-29", "2022-13-01", "2022-06-05 25:00", "05/06/2022", "", "2022-06-05T12:50 PST")));
}

TEST_CASE("times survive being printed and read") {
  Random random(1);
  for (int i = 0; i < 1000; ++i) {
    const Time time = earliest_time + Duration{random.below(9'000'000'000)};
    REQUIRE(parse_time(format_time(time)) == time);
  }
}

TEST_CASE("a period runs to the end of its year or month or day") {
  CHECK(parse_period("2020")->to == at("2020-12-31T23:59:59Z"));
  CHECK(parse_period("2020-02")->to == at("2020-02-29T23:59:59Z"));
  CHECK(parse_period("2020-02-03")->to == at("2020-02-03T23:59:59Z"));
  CHECK(parse_period("2020-02-03T04:00Z")->to == at("2020-02-03T04:00Z"));
}

TEST_CASE("a duration needs its unit") {
  CHECK(parse_duration("1h30m") == 90min);
  CHECK(parse_duration("1.5 Hours") == 90min);
  CHECK_FALSE(parse_duration("12"));
  CHECK_FALSE(parse_duration("-1h"));
}

TEST_CASE("a longitude of 288.88 is the same place as -71.12") {
  CHECK(distance_km({40.98, -71.12}, {40.98, 288.88}) == near(0, 1e-6));
  CHECK(distance_km({0, 0}, {1, 0}) == within(111.19, 0.001));
}

TEST_CASE("of two rows with one time the later one given stays") {
  Series series{{at("2020-01-02"), 1}, {at("2020-01-01"), 2}, {at("2020-01-02"), 3}};
  sort_by_time(series);
  REQUIRE(series.size() == 2);
  CHECK(series.back().value == 3);
}

}  // namespace buoyd::test
