#include <csignal>

#include "demo/recorded.h"
#include "demo/simulated.h"
#include "support/rig.h"
#include "support/samples.h"

namespace buoyd::test {
namespace {

struct Archive : Rig {
  explicit Archive(const std::string& now, const std::string& toml = "[[station]]\nid = '46050'\ndepth_m = 123")
      : Rig(at(now), toml) {}

  [[nodiscard]] Json backfill(const Words& more = {"--station", "46050"}) const {
    return ask(Words{"backfill"} + more);
  }
  /// Requests for archive files that were answered with one.
  [[nodiscard]] std::size_t downloads() const {
    return static_cast<std::size_t>(std::ranges::count_if(
        feeds.accepted(), [](const HttpRequest& request) { return !contains(request.path, "realtime"); }));
  }
};

std::string year_of(const std::string& start, std::size_t count, double height = 2) {
  return gzip(yearly_density(seas(at(start), std::vector(count, height))));
}

Words gaps(const Json& result, const std::string& what) {
  Words found;
  for (const Json& gap : result["missing"]) {
    if (gap["what"] == what) found.push_back(gap["from"].get<std::string>() + " " + gap["to"].get<std::string>());
  }
  return found;
}

}  // namespace

TEST_CASE("of a year with 404 and one with only a header and a good one the good one is stored and both gaps are named",
          "[system]") {
  Archive archive("2024-06-01");
  const std::string good = yearly_density(seas(at("2016-01-01"), std::vector(30, 2.0)));
  archive.shelf.put("46050w2016.txt.gz", gzip(good));
  archive.shelf.put("46050wb2016.txt.gz", year_of("2016-07-01", 5));
  archive.shelf.put("46050w2017.txt.gz", gzip(good.substr(0, good.find('\n') + 1)));
  const Words range{"--station", "46050", "--from", "2015", "--to", "2017"};
  const Json result = archive.backfill(range);
  CHECK(result["usable_records"] == 35);
  CHECK(gaps(result, "spectra") == Words{"2015-01-01 2015-12-31", "2017-01-01 2017-12-31"});
  CHECK(gaps(result, "directions") == Words{"2016-01-01 2016-12-31"});

  CHECK(gaps(archive.backfill(range), "spectra") == gaps(result, "spectra"));
  CHECK(archive.downloads() == 3);
}

TEST_CASE("in January last year comes from its months and joins the realtime file", "[system]") {
  Archive archive("2024-01-10");
  archive.shelf.put("swden/Sep/4605092023.txt.gz", year_of("2023-09-01", 10));
  archive.shelf.put("swden/Oct/46050a2023.txt.gz", year_of("2023-10-01", 10));
  archive.shelf.put("swden/Nov/46050.txt", yearly_density(seas(at("2022-11-01"), {1, 1})));
  archive.shelf.put("swden/Dec/46050.txt", yearly_density(seas(at("2023-12-31T20:00Z"), {1, 1})));
  archive.shelf.put("46050.data_spec", realtime_density(seas(at("2023-12-31T20:10Z"), std::vector(6, 1.5))));
  const Json result = archive.backfill({"--station", "46050", "--from", "2023-09"});
  CHECK(result["usable_records"] == 26);
  CHECK(gaps(result, "spectra") == Words{"2023-11-01 2023-11-30"});
}

TEST_CASE("an archive record replaces its realtime twin a few minutes away and never the other way round", "[system]") {
  const TempDir dir;
  Words files{dir.write("46050.data_spec", realtime_density(seas(at("2023-12-01T00:50Z"), {2, 2, 2}))),
              dir.write("46050w2023.txt.gz", year_of("2023-12-01T00:40Z", 2, 3))};
  if (GENERATE(false, true)) std::ranges::reverse(files);
  for (const auto& file : files + files) buoyd_ok({"import", "--db", dir / "db", "--station", "46050", file});
  CHECK(sql(dir / "db", "SELECT substr(time, 12, 5) || ' ' || round(hm0_m) FROM sea_states ORDER BY time") ==
        Words{"00:40 3.0", "01:40 3.0", "02:50 2.0"});
}

TEST_CASE("a part of a year does not stand for the whole and a bad file keeps out no other", "[system]") {
  Archive archive("2024-06-01");

  archive.shelf.put("46050w2016.txt.gz", year_of("2016-01-31T22:00Z", 5));
  CHECK(archive.backfill({"--station", "46050", "--from", "2016-02", "--to", "2016"})["usable_records"] == 3);
  archive.shelf.put("46050w2015.txt.gz", year_of("2015-01-01", 5).substr(0, 60));
  archive.shelf.put("46050d2016.txt.gz", year_of("2016-01-01", 5).substr(0, 60));
  const Result result =
      buoyd(Words{"backfill", "--station", "46050", "--from", "2015", "--to", "2016"} + archive.options());
  CHECK(result.status == 1);
  CHECK_THAT(result.err, Contains("46050w2015.txt.gz") && Contains("46050d2016.txt.gz") && Contains("again"));
  CHECK(archive.count("sea_states") == 5);
}

TEST_CASE("an id that has no files is said to have none", "[system]") {
  const Archive archive("2024-06-01");
  const Result result = buoyd(Words{"backfill", "--station", "4605o", "--from", "2022"} + archive.options());
  CHECK(result.status == 1);
  CHECK_THAT(result.err, Contains("nothing was found for ndbc:4605o"));
}

TEST_CASE("a server that refuses more than 100 records gives all 250 of the historic file once", "[system]") {
  Archive archive("2024-06-01", "[[station]]\nid = 'cdip:139'");
  archive.shelf.put("139p1_historic.nc",
                    std::make_shared<CdipFile>(seas(at("2020-01-01"), std::vector(250, 2.0), 30min)));
  archive.feeds.set_handler([&](const HttpRequest& request) {
    HttpResponse response = replay::answer_as_provider(archive.shelf, request, archive.clock.now());
    return response.body.size() > 100 * ndbc_grid()->size() * sizeof(float) + 3000 ? HttpResponse{403, "text/plain", ""}
                                                                                   : response;
  });
  const Json result = archive.backfill({"--station", "cdip:139"});
  CHECK(archive.feeds.requests().size() > archive.feeds.accepted().size());
  CHECK(result["records"]["added"] == 250);
  CHECK(result["records"]["unchanged"] == 0);
  CHECK(archive.backfill({"--station", "cdip:139"})["records"]["unchanged"] == 0);
}

TEST_CASE("each of CDIP's deployments keeps its own depth and grid", "[system]") {
  Archive archive("2024-06-01", "[[station]]\nid = 'cdip:139'");
  const auto first = seas(at("2020-01-01"), {2, 2, 2});
  auto joined = first;
  std::vector<Record> second;
  for (const Record& record : seas(at("2021-01-01"), {2, 2})) {
    joined.push_back(record);
    second.push_back(sea(record.time, 2, waverider_grid()));
  }
  archive.shelf.put("139p1_historic.nc", std::make_shared<CdipFile>(joined, 180));
  archive.shelf.put("139p1_d01.nc", std::make_shared<CdipFile>(first, 20));
  archive.shelf.put("139p1_d03.nc", std::make_shared<CdipFile>(second, 60));
  CHECK(archive.backfill({"--station", "cdip:139"})["records"]["added"] == 5);
  CHECK(archive.sql("SELECT DISTINCT printf('%d %d', depth_m, length(density) / 4) FROM records JOIN spectra USING "
                    "(station, time) ORDER BY time") == Words{"20 47", "60 64"});
}

TEST_CASE("past cycles and a MOP hindcast are fetched once", "[system]") {
  Archive archive("2024-06-01",
                  "[[station]]\nid = 'sim01'\n[[station.model]]\nname = 'mop'\nsource = 'mop'\npoint = 'D0505'");
  archive.shelf.put("D0505_hindcast.nc", std::make_shared<CdipFile>(seas(at("2020-01-01"), std::vector(1200, 2.0))));
  CHECK(archive.backfill({"--station", "sim01", "--model", "mop"})["records"]["added"] == 1200);

  const replay::SimulatedProvider simulated(1);
  archive.serve(simulated);
  const Words days{"--station", "sim01", "--model", "gfs", "--from", "2024-03-01", "--to", "2024-03-02"};
  CHECK(archive.backfill(days)["missing"].empty());
  CHECK(archive.sql("SELECT DISTINCT cycle FROM model_states WHERE model = 'gfs'").size() == 8);
  const std::size_t before = archive.downloads();
  CHECK(archive.backfill(days)["records"]["added"] == 0);
  CHECK(archive.downloads() == before);
}

TEST_CASE("since brings history behind the live feed and closes a long gap and sends no alert", "[system]") {
  Archive site("2024-01-10", "[[station]]\nid = '46050'\nsince = 2022\n[[alert]]\nname = 'storm'\nwhen = 'hm0_m > 4'");
  site.shelf.put("46050w2022.txt.gz", year_of("2022-03-01", 20, 6));
  site.shelf.put("46050.data_spec", realtime_density(seas(at("2024-01-09T20:00Z"), {1, 1, 1, 1})));
  site.run_for(1h);
  CHECK(site.count("sea_states") == 24);
  CHECK_THAT(site.feeds.accepted().front().path, Contains("realtime2"));

  site.clock.set(at("2024-05-10"));
  site.shelf.put("swden/Feb/4605022024.txt.gz", year_of("2024-02-01", 10, 6));
  site.shelf.put("46050.data_spec", realtime_density(seas(at("2024-05-09T20:00Z"), {1, 1, 1, 1})));
  site.run_for(1h);
  CHECK(site.count("sea_states") == 38);
  CHECK(site.receiver.story("storm").empty());
}

TEST_CASE("a tide gauge gives levels and predictions and an error with status 200 is an error", "[system]") {
  Archive site("2024-01-10T00:30Z", "[[station]]\nid = 'local:berth'\ntide_gauge = 9435380");
  std::string levels = R"({"data": [{"t": "2024-01-10 00:00", "v": "1.798"}, {"t": "2024-01-10 00:06", "v": ""}]})";
  site.feeds.set_handler([&](const HttpRequest& request) {
    const std::string predictions = R"({ "predictions" : [{"t": "2024-01-12 00:00", "v": "-0.25"}]})";
    return HttpResponse{200, "application/json", contains(request.query, "product=predictions") ? predictions : levels};
  });
  CHECK(site.run_once());
  CHECK(site.sql("SELECT coalesce(water_level_m, predicted_level_m) FROM station_reports ORDER BY time") ==
        Words{"1.798", "-0.25"});
  levels = R"({"error": {"message": "Wrong Datum"}})";
  CHECK_FALSE(site.run_once());
  CHECK_THAT(site.station()["feeds"][0]["error"].get<std::string>(), Contains("Wrong Datum"));
}

TEST_CASE("stations are found by name and by place and their block is a valid config and names fill in", "[system]") {
  Archive site("2024-01-10", "[[station]]\nid = '46998'\n[[station]]\nid = '46990'");
  site.shelf.put(
      "activestations.xml",
      R"x(<stations><station id="46998" lat="44.5" lon="-124.5" name="Bank &quot;A&quot; (997)"/></stations>)x");
  site.shelf.put("station_table.txt",
                 "# id\n46999|N|buoy||<b>Ca\xf1on</b> &amp; Bay||10.5 S 120.25 E (10&#176;)|P||\n");
  site.shelf.put("catalog.xml", R"(<catalog><dataset name="x"><dataset name="996p1_rt.nc"/></dataset></catalog>)");
  const auto find = [&](const Words& words) {
    return buoyd(Words{"stations", "--config", site.dir / "buoyd.toml", "--format", "json"} + words).json()["stations"];
  };
  CHECK(find({"--near", "-10,120"})[0]["name"] == "Cañon & Bay");
  CHECK(find({"996"})[0]["id"] == "cdip:996");
  const Json banks = find({"BANK"});
  REQUIRE(banks.size() == 2);
  CHECK(parse_config(banks[0]["config"], "pasted").stations.at(0).name == "Bank \"A\" (997)");

  CHECK_THAT(buoyd(Words{"run", "--once"} + site.options()).err,
             Contains("ndbc:46990 is not in") && Contains("ndbc:46998"));
  CHECK(site.station()["name"] == "Bank \"A\" (997)");
  CHECK(site.station()["latitude"] == 44.5);
}

TEST_CASE("the real 46022 archive gives 148003 usable records even when killed half-way", "[real]") {
  NEEDS_REAL_DATA()
  Rig rig(at("2024-06-01"), "");
  const replay::RecordedProvider archive(real("data/ndbc/swden"));
  rig.serve(archive);
  const Words command{"backfill", "--station", "46022", "--depth", "631"};
  if (GENERATE(false, true)) {
    Process first(buoyd_with(command + rig.options()));
    REQUIRE(eventually(
        [&] { return !rig.sql("SELECT 1 FROM records WHERE time > unixepoch('2007-06-01') LIMIT 1").empty(); }));
    first.signal(SIGKILL);
    REQUIRE(first.wait() == 128 + SIGKILL);
  }
  CHECK(rig.ask(command)["usable_records"] == 148003);
  CHECK(rig.feeds.accepted().size() <= 24);
}

TEST_CASE("all 36 real years of 46026's weather load", "[real]") {
  NEEDS_REAL_DATA()
  Rig rig(at("2024-06-01"), "");
  const replay::RecordedProvider archive(real("data/ndbc/stdmet"));
  rig.serve(archive);
  CHECK(rig.ask({"backfill", "--station", "46026"})["bad_rows"] == 0);
  CHECK(rig.feeds.accepted().size() == 36);
  CHECK(rig.sql("SELECT DISTINCT substr(time, 1, 4) FROM station_reports").size() == 36);
}

TEST_CASE("directions that are filed later than their density are fetched then and only once", "[system]") {
  Archive archive("2024-06-01");
  const auto file = [](const std::string& values) {
    return "YYYY MM DD hh .080 .100 .120\n2001 01 01 00 " + values + "\n";
  };
  const Words range{"--station", "46050", "--from", "2001", "--to", "2001"};
  archive.shelf.put("46050w2001.txt.gz", file("2.50 7.50 2.50"));
  CHECK(gaps(archive.backfill(range), "directions").size() == 1);
  CHECK(gaps(archive.backfill(range), "directions").size() == 1);
  for (const char letter : {'d', 'i', 'j', 'k'})
    archive.shelf.put(fmt::format("46050{}2001.txt.gz", letter), file("80 80 80"));
  CHECK(gaps(archive.backfill(range), "directions").empty());
  CHECK(archive.count("sea_states WHERE theta_j_deg") == 1);
  const std::size_t before = archive.downloads();
  CHECK(archive.backfill(range)["records"]["unchanged"] == 0);
  CHECK(archive.downloads() == before);
}

TEST_CASE("a deployment that ends in a row of fill values is read", "[system]") {
  Archive archive("2024-06-01", "[[station]]\nid = 'cdip:139'");
  auto records = seas(at("2020-01-01"), {2, 2, 2});
  records.back().spectrum.density.assign(ndbc_grid()->size(), -999.99F);
  archive.shelf.put("139p1_d01.nc", std::make_shared<CdipFile>(records));
  CHECK(archive.backfill({"--station", "cdip:139"})["records"]["added"] == 2);
}

TEST_CASE("a gauge's predictions come though its levels fail and a temperature is no level", "[system]") {
  Archive site("2024-01-10T00:30Z", "[[station]]\nid = 'local:berth'\ntide_gauge = 9435380");
  site.feeds.set_handler([&](const HttpRequest& request) {
    return HttpResponse{200, "",
                        contains(request.query, "product=predictions")
                            ? R"({"predictions": [{"t": "2024-01-12 00:00", "v": "-0.25"}]})"
                            : R"({"data": [{"t": "2024-01-10 00:00", "v": "11.2", "f": "0,0,0"}]})"};
  });
  CHECK_FALSE(site.run_once());
  CHECK(site.sql("SELECT coalesce(water_level_m, predicted_level_m) FROM station_reports") == Words{"-0.25"});
}

}  // namespace buoyd::test
