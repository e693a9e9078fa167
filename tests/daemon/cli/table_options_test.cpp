#include "support/model_samples.h"
#include "support/rig.h"

namespace buoyd::test {

TEST_CASE("import takes --column, --timezone and --point, and --dry-run stores nothing", "[system]") {
  const TempDir dir;
  const std::string file =
      dir.write("buoy.csv", "When,Unit,Wave ht,Mood\n2024-03-01 10:00,a,5.0,1\n2024-03-01 10:00,b,9.0,1\n");
  const Words command{"import",       file,         "--db",   dir / "db", "--column", "Wave ht=hm0_m:ft", "--column",
                      "unit=station", "--timezone", "+10:00", "--point",  "a",        "--format",         "json"};
  const Json seen = buoyd(command + Words{"--dry-run"}).json();
  CHECK(seen["files"][0]["records"] == 1);
  CHECK(seen["files"][0]["first"] == "2024-03-01T00:00:00Z");
  CHECK(seen["columns"][2]["read_as"] == "hm0_m:ft");
  CHECK(seen["columns"][3]["read_as"] == "ignore");
  CHECK(buoyd(command + Words{"--dry-run", "--station", "local:a"}).status == 0);
  CHECK(buoyd({"import", file, "--dry-run"}).status == 1);
  CHECK(buoyd(command).status == 2);
  for (const Words& wrong : {Words{"--column", "Mood"}, Words{"--column", "Mood=hm0_m:kn"}, Words{"--timezone", "PST"}})
    CHECK(buoyd(Words{"import", file, "--db", dir / "db", "--station", "local:a"} + wrong).status == 2);
  CHECK_FALSE(fs::exists(dir / "db"));

  buoyd_ok(command + Words{"--station", "local:a"});
  CHECK(sql(dir / "db", "SELECT time || ' ' || round(hm0_m, 3) FROM sea_states") ==
        Words{"2024-03-01T00:00:00Z 1.524"});
}

TEST_CASE("measured power is kept beside the expected only when it is mapped", "[system]") {
  const TempDir dir;
  dir.write("m.csv", "Hs \\ Te,8,12\n1,50,50\n3,50,50\n");
  const Words where{
      "--db",      dir / "db",
      "--station", "local:a",
      "--config",  dir.write("site.toml", "[[station]]\nid = 'local:a'\n[station.device]\npower_matrix = 'm.csv'\n")};
  const Words import =
      Words{"import", dir.write("log.csv", "time,hs,te,output_kw\n2024-03-01T00:00Z,2.5,9.5,41.5\n")} + where;
  CHECK_THAT(buoyd(import).err, Contains("--column 'output_kw=measured_kw:kW'"));
  buoyd_ok(import + Words{"--column", "output_kw=measured_kw:kW"});
  CHECK(csv_rows(buoyd_ok(Words{"export", "--device"} + where)).at(0).at("output_kw") == "50");
  CHECK(csv_rows(buoyd_ok(Words{"export", "--reports"} + where)).at(0).at("measured_kw") == "41.5");
}

TEST_CASE("the NDBC files of two stations are refused until --point chooses one", "[system]") {
  const TempDir dir;
  const Time time = at("2024-01-01");
  const Words params{"params", dir.write("46022w2024.txt", yearly_density(seas(time, {2}))),
                     dir.write("46050w2024.txt", yearly_density(seas(time + 1h, {4})))};
  const Result refused = buoyd(params);
  CHECK(refused.status == 1);
  CHECK(refused.out.empty());
  CHECK_THAT(refused.err, Contains("46022, 46050") && Contains("--point"));
  const auto rows = csv_rows(buoyd_ok(params + Words{"--point", "46050"}));
  REQUIRE(rows.size() == 1);
  CHECK(std::stod(rows[0].at("hm0_m")) == near(4, 0.1));
}

TEST_CASE("ERDDAP's reply that no rows match is no error, and its other errors are", "[system]") {
  const TempDir dir;
  const auto reply = [&](const std::string& message) {
    return dir.write("reply", "Error {\n    code=404;\n    message=\"" + message + "\";\n}\n");
  };
  const std::string none = reply("Not Found: Your query produced no matching results. (nRows = 0)");
  CHECK(csv_rows(buoyd_ok({"params", none})).empty());
  CHECK(buoyd({"import", "--db", dir / "db", "--station", "local:a", none}).status == 0);
  const Result unknown = buoyd({"params", reply("Not Found: Currently unknown datasetID=waves")});
  CHECK(unknown.status == 1);
  CHECK_THAT(unknown.err, Contains("unknown datasetID=waves"));
}

TEST_CASE("params judges a long table as if it were checked whole", "[system]") {
  // The height sticks for a day around each place where params begins another part.
  constexpr std::size_t part_rows = 4000;
  constexpr std::size_t row_count = 4 * part_rows + 100;
  const auto time_of = [](std::size_t row) { return format_time(at("2020-01-01") + static_cast<int>(row) * 1h); };
  std::string text = "time,hs\n";
  for (std::size_t row = 0; row < row_count; ++row) {
    const bool sticks = (row + 11) % part_rows < 23;
    text += fmt::format("{},{:.2f}\n", time_of(row), sticks ? 2.53 : 2.5 + 0.01 * static_cast<double>(row % 20));
  }
  const TempDir dir;
  const Json rows = buoyd({"params", dir.write("long.csv", text), "--format", "json"}).json();
  REQUIRE(rows.size() == row_count);
  for (std::size_t row = part_rows; row < row_count; row += part_rows) {
    CHECK(rows[row]["time"] == time_of(row));
    CHECK(rows[row - 10]["qc"] == 1);
    CHECK(rows[row]["qc"] == 3);
  }
}

}  // namespace buoyd::test
