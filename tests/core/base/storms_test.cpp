#include "base/storms.h"

#include "support/basics.h"

namespace buoyd::test {

TEST_CASE("a storm runs from its first value over the threshold to its last, through a lull") {
  const Time t = at("2024-01-01");
  const Series heights{{t, 3}, {t + 1h, 4}, {t + 2h, 6}, {t + 3h, 1}, {t + 9h, 6}, {t + 10h, 5}, {t + 11h, 3}};
  const auto storms = storms_in(heights, 3);
  REQUIRE(storms.size() == 1);
  CHECK(storms[0].start == t + 1h);
  CHECK(storms[0].end == t + 10h);
  CHECK(storms[0].peak == 6);
  CHECK(storms[0].peak_time == t + 2h);
  CHECK(storms_in(heights, 6).empty());
  CHECK(storms_in({}, 0).empty());
}

TEST_CASE("storms are separate only if they are more than the separation apart") {
  const Time t = at("2024-01-01");
  const Series heights{{t, 5}, {t + 48h, 7}, {t + 96h + 1s, 4}};
  const auto storms = storms_in(heights, 3);
  REQUIRE(storms.size() == 2);
  CHECK(storms[0].peak == 7);
  CHECK(storms[1].start == storms[1].end);
  CHECK(storms[1].peak == 4);
  CHECK(storms_in(heights, 3, 47h).size() == 3);
}

}  // namespace buoyd::test
