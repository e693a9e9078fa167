#include "support/rig.h"

namespace buoyd::test {

// Each fixture was written by the demo of a release, on a simulated sea, and is never made again.
// NAME.json holds what its views then gave.
TEST_CASE("a database of every released format opens whole", "[system]") {
  const fs::path fixture = fs::path(BUOYD_SOURCE) / "tests/fixtures" / GENERATE("format-4.db.gz");
  const TempDir dir;
  const std::string database = dir.write("buoyd.db", gunzip(read_file(fixture), fixture.string()));
  const Json expected = Json::parse(read_file(fs::path(fixture).replace_extension().replace_extension(".json")));
  const auto check_views = [&] {
    for (const auto& [query, answer] : expected["answers"].items()) CHECK(sql(database, query) == Words{answer});
  };
  const Words where{"--db", database, "--now", expected["now"]};

  buoyd_ok(Words{"db", "check"} + where);
  check_views();
  CHECK(buoyd(Words{"validate", "--station", "sim01", "--model", "gfs", "--format", "json"} + where).json()["pairs"] >
        0);
  // The same values again show that the stored spectra and settings are still read rightly.
  buoyd_ok(Words{"db", "recompute"} + where);
  check_views();
  buoyd_ok(Words{"demo", "--once", "--config", dir.write("buoyd.toml", "[[station]]\nid = 'sim01'")} + where);
}

}  // namespace buoyd::test
