#include <cmath>
#include <set>

#include "support/process.h"

namespace buoyd::test {

TEST_CASE("the real bulletin has 164 pairs, from which the printed bias and RMSE follow", "[real]") {
  NEEDS_REAL_DATA()
  const TempDir dir;
  const Words where{"--db", dir / "db", "--station", "44097"};
  buoyd_ok(Words{"import", real("data/ndbc/realtime/44097_2022-09-19")} + where);
  buoyd_ok(Words{"import", "--model", "gfs", real("data/models/gfswave.44097.bull")} + where);
  const Words pairs = Words{"validate", "--lead", "all", "--table", "pairs"} + where;
  const auto rows = csv_rows(buoyd_ok(pairs + Words{"--format", "csv"}));
  std::set<std::string> times;
  double errors = 0;
  double squares = 0;
  for (const CsvRow& row : rows) {
    times.insert(row.at("time"));
    const double error = std::stod(row.at("hm0_m_model")) - std::stod(row.at("hm0_m_buoy"));
    errors += error;
    squares += error * error;
  }
  REQUIRE(rows.size() == 164);
  CHECK(times.size() == 164);
  CHECK(rows.back().at("lead_h") == "163");
  CHECK(rows.back().at("model_estimated") == "true");
  CHECK(errors / 164 == near(-0.0091, 0.001));
  CHECK(std::sqrt(squares / 164) == near(0.2938, 0.001));

  const Json printed = buoyd(pairs + Words{"--format", "json"}).json();
  CHECK(printed["pairs"] == 164);
  CHECK(printed["pair_rows"].size() == 164);
  CHECK(printed["overall"]["hm0_m"]["bias"].get<double>() == near(errors / 164, 1e-6));
  CHECK(printed["overall"]["hm0_m"]["rmse"].get<double>() == near(std::sqrt(squares / 164), 1e-6));
}

}  // namespace buoyd::test
