#include "support/device_trial.h"

namespace buoyd::test {

TEST_CASE("a simulated device beside the real 46022 gives back its energy, its matrix and its outage", "[real]") {
  NEEDS_REAL_DATA()
  DeviceTrial trial(at("2020-01-01"));
  REQUIRE(trial.run({"import", real("data/ndbc/swden/46022w2009.txt.gz")}).status == 0);
  trial.check(parse_period("2009-01").value(), 20s);
}

}  // namespace buoyd::test
