#include "support/samples.h"

namespace buoyd::test {
namespace {

const Time start = at("2024-01-01");

}  // namespace

TEST_CASE("times are UTC whatever the machine's zone") {
  const TempDir dir;
  const auto rows = csv_rows(
      buoyd({"params", netcdf_from(dir, "buoy.nc", cdip_cdl, GENERATE("classic", "nc4"))}, {"TZ=Pacific/Honolulu"})
          .out);
  REQUIRE(rows.size() == 2);
  CHECK(rows[0].at("time") == "2024-12-19T17:00:00Z");
  CHECK(rows[0].at("hm0_m") == "2");
  CHECK(rows[1].at("qc") == "3");
}

TEST_CASE("params names a file that it cannot read and still prints the others") {
  const TempDir dir;
  const Result result = buoyd({"params", dir.write("good", yearly_density(seas(start, {1, 2}))),
                               dir.write("page", "<html><body>x"), dir / "absent"});
  CHECK(result.status == 1);
  CHECK(csv_rows(result.out).size() == 2);
  CHECK_THAT(result.err, Contains("page: an HTML page") && Contains("absent: No such file") && Contains("deep water"));
}

TEST_CASE("wrong usage has status 2") {
  CHECK(buoyd(GENERATE(Words{}, Words{"stauts"}, Words{"params"}, Words{"status", "--now", "soon"}, Words{"run"}))
            .status == 2);
}

TEST_CASE("what is imported is exported as params prints it and a second import changes nothing") {
  const TempDir dir;
  const std::string file = dir.write("46022w2024.txt.gz", gzip(yearly_density(seas(start, {1, 0.1, 2, 5}))));
  const Words where{"--db", dir / "db", "--station", "46022"};
  const Words import = Words{"import", file, "--depth", "40", "--format", "json"} + where;
  CHECK(buoyd(import).json()["records"]["added"] == 4);
  CHECK(buoyd(import).json()["records"]["unchanged"] == 4);
  CHECK(buoyd_ok(Words{"export"} + where) == buoyd_ok({"params", file, "--depth", "40"}));
}

TEST_CASE("records either side of New Year are each in their own year once") {
  const TempDir dir;
  const Words where{"--db", dir / "db", "--station", "46022"};
  buoyd_ok(Words{"import", dir.write("file", yearly_density(seas(start - 30min, {1, 2}, 30min)))} + where);
  for (const auto& [year, time] : {std::pair{"2023", "2023-12-31T23:30:00Z"}, {"2024", "2024-01-01T00:00:00Z"}}) {
    const auto rows = csv_rows(buoyd_ok(Words{"export", "--from", year, "--to", year} + where));
    REQUIRE(rows.size() == 1);
    CHECK(rows[0].at("time") == time);
  }
}

TEST_CASE("rolling figures from daily tallies equal those from the records and see nothing later than now") {
  const TempDir dir;
  std::vector<double> heights(std::size_t{24} * 12);
  for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = 2 + std::sin(static_cast<double>(i) / 9);
  const Words where{"--db", dir / "db", "--station", "46022"};
  buoyd_ok(Words{"import", dir.write("file", yearly_density(seas(start, heights)))} + where);

  double sum = 0;
  for (const auto& row :
       csv_rows(buoyd_ok(Words{"export", "--from", "2024-01-03T06:01Z", "--to", "2024-01-10T06:00Z"} + where)))
    sum += std::stod(row.at("j_kw_m"));
  const Json week = buoyd(Words{"status", "--format", "json", "--now", "2024-01-10T06:00Z"} + where)
                        .json()["stations"][0]["rolling"]["7d"];
  CHECK(week["count"] == 168);
  CHECK(week["energy_kwh_m"].get<double>() == within(sum, 1e-6));
}

}  // namespace buoyd::test
