#include "support/process.h"

namespace buoyd::test {
namespace {

std::vector<double> heights(const std::string& file, const Words& options = {}) {
  std::vector<double> found;
  for (const CsvRow& row : csv_rows(buoyd_ok(Words{"params", real("data/models/" + file)} + options)))
    found.push_back(std::stod(row.at("hm0_m")));
  return found;
}

}  // namespace

TEST_CASE("real SWAN and WAVEWATCH III files give the heights of another implementation", "[real]") {
  NEEDS_REAL_DATA()
  CHECK_THAT(heights("swan_series.spec"), Catch::Approx(std::vector{1.716, 2.762, 2.926, 2.674, 4.260}).epsilon(0.01));
  for (const auto& [file, point, height] : {std::tuple{"swan_P1.SP2", "1", 1.602},
                                            {"swan_P1.SP2", "2", 1.056},
                                            {"swan_P1.SP2", "3", 0.806},
                                            {"swan_P1.SP2", "4", 0.980},
                                            {"swan_P1.SP1", "1", 1.602},
                                            {"ww3_points.nc", "1", 0.743},
                                            {"ww3_points.nc", "2", 0.787}}) {
    CHECK(heights(file, {"--point", point}).at(0) == within(height, 0.01));
  }
  const auto month = heights("resourcecode_201605.nc");
  REQUIRE(month.size() == 744);
  CHECK(month.front() == within(0.706, 0.01));
  CHECK(std::accumulate(month.begin(), month.end(), 0.0) / 744 == within(0.913, 0.01));
}

TEST_CASE("every real bulletin is read whole", "[real]") {
  NEEDS_REAL_DATA()
  CHECK(heights("gfswave.44097.bull").size() == 385);
  CHECK(heights("gfswave.44097.cbull").size() == 385);
  CHECK(heights("gefs.wave.44097.bull").size() == 105);
  CHECK(heights("multi_1.44097.bull").front() == 1.27);
}

TEST_CASE("three real CSV files make one series with power in kW/m", "[real]") {
  NEEDS_REAL_DATA()
  const TempDir dir;
  const Words where{"--db", dir / "db", "--station", "local:pacwave", "--model", "wpto"};
  for (const char* name : {"1995_hs", "1995_1996_power", "1995_te"})
    buoyd_ok(Words{"import", real(fmt::format("data/models/wpto_{}.csv", name))} + where);
  const CsvRow first = csv_rows(buoyd_ok(Words{"export"} + where)).at(0);
  CHECK(first.at("hm0_m") + " " + first.at("te_s") + " " + first.at("j_kw_m") == "2.35354 10.3433 30.134");
}

}  // namespace buoyd::test
