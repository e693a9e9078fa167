#include "base/geometry.h"
#include "demo/recorded.h"
#include "support/rig.h"

namespace buoyd::test {
namespace {

void check_table(const std::string& printed, const std::string& expected_file, double tolerance = 1e-4) {
  const auto ours = csv_rows(printed);
  const auto expected = csv_rows(read_file(real("expected/" + expected_file)));
  REQUIRE(ours.size() == expected.size());
  std::size_t directions_off = 0;
  for (std::size_t i = 0; i < ours.size(); ++i) {
    for (const auto& [column, text] : expected[i]) {
      const std::string& cell = ours[i].at(column);
      const auto value = parse_number(text);
      const double error = value && !cell.empty() ? std::stod(cell) - *value : 0;
      if (column == "theta_j_deg" && std::abs(angle_difference(error, 0)) > 1.5) ++directions_off;
      const double allowed = column == "theta_j_deg" ? 360
                             : column == "d_theta"   ? 0.002
                                                     : tolerance * value.value_or(0);
      const bool matches = value ? !cell.empty() && std::abs(error) <= allowed : cell == text;
      if (!matches) FAIL(expected[i].at("time") << " " << column << " is " << cell << ", not " << text);
    }
  }
  CHECK(directions_off * 200 <= ours.size());
}

}  // namespace

TEST_CASE("params matches the reference tables of real files", "[real]") {
  NEEDS_REAL_DATA()
  const std::string ndbc = real("data/ndbc/");
  check_table(buoyd_ok({"params", "--depth", "64.6", ndbc + "realtime/44013"}), "44013.csv");
  check_table(buoyd_ok({"params", "--depth", "46.6", ndbc + "realtime/44097_2022-09-19"}), "44097_2022-09-19.csv");
  check_table(buoyd_ok({"params", "--depth", "873", ndbc + "directional"}), "41010_2019.csv");
  check_table(
      buoyd_ok({"params", "--depth", "631", ndbc + "swden/46022wb2004.txt.gz", ndbc + "swden/46022w2004.txt.gz"}),
      "46022_2004.csv");
  check_table(buoyd_ok({"params", real("data/cdip/028p0_d24_rt.nc")}), "028p0_d24_rt.csv");
  check_table(buoyd_ok({"params", real("data/models/gfswave.44097.spec")}), "gfswave.44097.csv", 0.005);
}

TEST_CASE("real yearly files are recognised without their names", "[real]") {
  NEEDS_REAL_DATA()
  const TempDir dir;
  int number = 0;
  for (const char letter : {'k', 'i', 'w', 'd', 'j'}) {
    fs::copy(real(fmt::format("data/ndbc/directional/41010{}2019.txt.gz", letter)), dir / std::to_string(++number));
  }
  check_table(buoyd_ok({"params", "--depth", "873", dir.path()}), "41010_2019.csv");
}

TEST_CASE("the later snapshot of 44097 revises the earlier", "[real]") {
  NEEDS_REAL_DATA()
  const TempDir dir;
  const auto height_after = [&](const std::string& snapshot) {
    buoyd_ok({"import", "--db", dir / "db", "--station", "44097", "--depth", "46.6",
              real("data/ndbc/realtime/" + snapshot)});
    return sql(dir / "db", "SELECT round(hm0_m, 4) FROM sea_states WHERE time = '2022-09-12T18:00:00Z'").at(0);
  };
  CHECK(height_after("44097_2022-09-12") == "1.2094");
  CHECK(height_after("44097_2022-09-19") == "1.1717");
  CHECK(sql(dir / "db", "SELECT count(*) FROM sea_states") == Words{"1250"});
}

TEST_CASE("run --once stores the real CDIP file's 7 records over DAP2", "[real]") {
  NEEDS_REAL_DATA()
  const TempDir dir;
  const replay::RecordedProvider provider(real("data/cdip"));
  const RunningClock clock;
  const replay::FeedServer server(provider, clock);
  const std::string config = dir.write("buoyd.toml", fmt::format("[source.cdip]\nurl = '{}'", server.url()));
  buoyd_ok({"run", "--once", "--config", config, "--station", "cdip:028"});
  check_table(buoyd_ok({"export", "--config", config, "--station", "028"}), "028p0_d24_rt.csv");
  CHECK(sql(dir / "buoyd.db", "SELECT DISTINCT qc FROM sea_states") == Words{"4"});
}

}  // namespace buoyd::test
