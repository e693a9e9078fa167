#include "demo/simulated.h"
#include "support/rig.h"
#include "support/samples.h"

namespace buoyd::test {

TEST_CASE("NetCDF carries two grids and directions and bulk values and reports back unchanged", "[system]") {
  const TempDir dir;
  const auto recent = seas(at("2024-01-01"), {1, 2, 0.1});
  dir.write("in/46050.data_spec", realtime_density(recent));
  for (const auto& [file, kind, value] :
       {std::tuple{"swdir", "alpha1", 200.0}, {"swdir2", "alpha2", 200}, {"swr1", "r1", 0.9}, {"swr2", "r2", 0.7}})
    dir.write(std::string("in/46050.") + file, realtime_directions(kind, recent, value));
  dir.write("in/year.txt", yearly_density(seas(at("2020-01-01"), {3, 4})));
  dir.write("in/46050.txt", met_header + met_row(at("2024-01-01"), 7, "1.20"));
  dir.write("in/bulk.csv", "time,hm0_m,te_s\n2019-01-01T00:00Z,1.5,9\n");
  dir.write("in/current.csv", "time,current_speed (kn),direction\n2024-01-01T00:00Z,2,90\n");
  buoyd_ok({"import", "--db", dir / "a", "--station", "46050", "--depth", "30", dir / "in"});
  buoyd_ok({"export", "--db", dir / "a", "--station", "46050", "--out", dir / "out.nc"});
  buoyd_ok({"import", "--db", dir / "b", "--station", "46050", dir / "out.nc"});

  for (const auto& [option, rows] : {std::pair{"--spectra", 6U}, {"--reports", 2U}}) {
    const auto exported = [&, option = option](const char* database) {
      return buoyd({"export", "--db", dir / database, "--station", "46050", "--format", "json", option}).json();
    };
    CHECK(exported("a").size() == rows);
    CHECK(exported("b") == exported("a"));
  }
  CHECK(buoyd({"import", "--db", dir / "a", "--station", "46050", "--format", "json", dir / "out.nc"})
            .json()["records"]["unchanged"] == 6);

  const Result opened =
      run({"/usr/bin/python3", "-c",
           "import sys, xarray\nd = xarray.open_dataset(sys.argv[1])\n"
           "m0 = (d.density * d.bandwidth).sum('frequency', min_count=1)\n"
           "print(str(d.time.values[-1])[:16], d.hm0_m.units, float(abs(4 * m0 ** 0.5 - d.hm0_m).max()) < 1e-6)",
           dir / "out.nc"});
  INFO(opened.err);
  CHECK(opened.out == "2024-01-01T02:00 m True\n");
}

TEST_CASE("imports and backups and reports beside a writing daemon meet no lock and its figures follow", "[system]") {
  const TempDir dir;
  const Words database{"--db", dir / "db"};
  const auto recent = seas(at("2024-01-01"), std::vector(900, 2.0));
  dir.write("feed/46050.data_spec", realtime_density(recent));
  Process daemon(
      buoyd_with(Words{"demo", "--replay", dir / "feed", "--speed", "20000", "--listen", "127.0.0.1:0"} + database));
  const std::string url = daemon.url();
  const std::string year = dir.write("year.txt", yearly_density(seas(at("2023-01-01"), std::vector(8000, 3.0))));
  Process reader(buoyd_with(Words{"export", "--station", "46050", "--spectra"} + database));
  buoyd_ok(Words{"import", "--station", "46050", year} + database);
  buoyd_ok(Words{"db", "backup", "--out", dir / "copy.db"} + database);
  buoyd_ok(Words{"db", "recompute"} + database);
  CHECK(reader.wait() == 0);
  CHECK(fetch(url + "/api/v1/stations").json()["stations"][0]["rolling"]["365d"]["count"] > 6000);
  CHECK(daemon.stop() == 0);
  CHECK_THAT(daemon.err(), !Contains("locked"));
  CHECK(buoyd({"db", "check", "--db", dir / "copy.db", "--format", "json"}).json()["stations"][0]["records"] > 8000);
}

TEST_CASE("a new depth or quality limit gives what a fresh import would", "[system]") {
  const TempDir dir;
  const std::string file = dir.write("year.txt", yearly_density(seas(at("2020-01-01"), {1, 2, 3})));
  const std::string config =
      dir.write("buoyd.toml", "[[station]]\nid = '46050'\ndepth_m = 15\nquality.min_hm0_m = 1.5");
  const auto exported = [&](const char* database) {
    return buoyd_ok({"export", "--station", "46050", "--db", dir / database});
  };
  buoyd_ok({"import", "--db", dir / "old", "--station", "46050", "--depth", "500", file});
  buoyd_ok({"import", "--db", dir / "new", "--station", "46050", "--config", config, file});
  CHECK(exported("old") != exported("new"));
  buoyd_ok({"db", "recompute", "--db", dir / "old", "--config", config});
  CHECK(exported("old") == exported("new"));
}

TEST_CASE("dated backups are thinned and no other file is touched and a lost spectrum is found", "[system]") {
  const TempDir dir;
  buoyd_ok({"import", "--db", dir / "site.db", "--station", "46050",
            dir.write("year.txt", yearly_density(seas(at("2020-01-01"), {1, 2})))});
  const std::string other = dir.write("backups/site-notes.db", "mine");
  for (const char* day : {"2024-01-01", "2024-01-02", "2024-01-03"})
    buoyd_ok({"db", "backup", "--db", dir / "site.db", "--out", dir / "backups", "--keep", "2", "--now", day});
  CHECK(std::distance(fs::directory_iterator(dir / "backups"), {}) == 3);
  CHECK(fs::exists(dir / "backups/site-20240102T000000Z.db"));
  CHECK(buoyd({"db", "backup", "--db", dir / "site.db", "--out", other}).status == 2);
  CHECK(read_file(other) == "mine");

  store::Database(dir / "site.db", store::Database::Access::write).execute("DELETE FROM spectra WHERE rowid = 1");
  const Result checked = buoyd({"db", "check", "--db", dir / "site.db"});
  CHECK(checked.status == 1);
  CHECK_THAT(checked.out, Contains("1 records have lost their spectrum"));
}

}  // namespace buoyd::test
