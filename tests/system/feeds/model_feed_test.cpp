#include <fstream>

#include "demo/recorded.h"
#include "demo/simulated.h"
#include "support/model_samples.h"
#include "support/rig.h"

namespace buoyd::test {
namespace {

const Time model_start = at("2024-01-01");

std::string station(const std::string& id, const std::string& model_keys = "source = 'gfswave'") {
  return fmt::format(
      "[[station]]\nid = '{}'\ndepth_m = 100\nregion = 'coast'\nlatitude = 44.6\nlongitude = "
      "-124.5\n[[station.model]]\nname = 'gfs'\n{}\n",
      id, model_keys);
}

std::string cycle_folder(Time cycle) {
  return fmt::format("gfs.{}/{:02}/wave/station/", format_compact_date(cycle), to_calendar(cycle).hour);
}

struct Site : Rig {
  Site(Time now, const std::string& toml) : Rig(now, toml) {}
  void publish(Time cycle, const std::string& text, const std::string& name = "gfswave.46050.bull") {
    shelf.put(fmt::format("{}bulls.t{:02}z/{}", cycle_folder(cycle), to_calendar(cycle).hour, name), text);
  }
  [[nodiscard]] Words cycles() const { return sql("SELECT DISTINCT cycle FROM model_states ORDER BY 1"); }
  [[nodiscard]] std::string model_error() const { return station()["feeds"][0]["error"].dump(); }
  [[nodiscard]] long requests_for(const std::string& part) const {
    return std::ranges::count_if(feeds.requests(),
                                 [&](const HttpRequest& request) { return contains(request.path, part); });
  }
};

}  // namespace

TEST_CASE("spectra are preferred and a late cycle is fetched when it appears and none twice", "[system]") {
  Site site(model_start + 12h, station("46050"));
  site.publish(model_start + 6h, bulletin(model_start + 6h, {2, 2, 2}));
  site.publish(model_start + 6h, replay::SimulatedModel({1, "a"}, "46050").spectra(model_start + 6h, 1),
               "gfswave.46050.spec");
  site.schedule(model_start + 20h, [&] { site.publish(model_start, bulletin(model_start, {1, 1})); });
  site.run_for(9h);
  site.run_for(1h);
  CHECK(site.sql("SELECT estimated FROM model_states ORDER BY cycle, time") == Words{"1", "1", "0", "0", "1"});
  CHECK(site.requests_for("20240101/06/wave/station/bulls") == 2);
}

TEST_CASE("without station files one download of the tar serves all stations", "[system]") {
  Site site(model_start + 6h, station("46050") + station("46022") + station("46011"));
  site.shelf.put(cycle_folder(model_start) + "gfswave.t00z.bull_tar",
                 tar_of({{"gfswave.46050.bull", bulletin(model_start, {1})},
                         {"gfswave.46022.bull", bulletin(model_start, {2}, "46022")}}));
  site.run_for(2h);
  CHECK(site.sql("SELECT station || ' ' || hm0_m FROM model_states ORDER BY 1") ==
        Words{"ndbc:46022 2.0", "ndbc:46050 1.0"});
  CHECK(site.requests_for("20240101/00/wave/station/gfswave.t00z.bull_tar") == 1);
  CHECK_THAT(site.ask({"status"})["stations"][2]["feeds"][0]["error"].dump(), Contains("no point 46011"));
}

TEST_CASE("after 403 or a redirect to a page or a cut file the last forecast stays and shows its age", "[system]") {
  Site site(model_start + 6h, station("46050"));
  site.publish(model_start, bulletin(model_start, std::vector(48, 2.0)));
  site.run_for(1min);
  const std::string trouble = GENERATE("403", "HTML", "cut short");
  site.feeds.set_handler([&](const HttpRequest& request) {
    if (trouble == "403") return HttpResponse{403, "text/html", "Forbidden"};
    if (request.path == "/blocked") return HttpResponse{200, "text/html", "<html><body>Over the limit</body></html>"};
    if (trouble == "HTML") return HttpResponse{302, "", "", {{"Location", "/blocked"}}};
    return request.path.ends_with(".bull") ? HttpResponse{200, "", bulletin(model_start + 6h, {1, 1, 1}).substr(0, 330)}
                                           : HttpResponse{404, "", ""};
  });
  const long before = site.requests_for("/gfs.");
  site.run_until(model_start + 25h);
  CHECK(site.cycles() == Words{"2024-01-01T00:00:00Z"});
  CHECK_THAT(site.model_error(), Contains(trouble));
  CHECK(site.station()["models"][0]["age_s"] == 25 * 3600);
  CHECK(site.receiver.messages("stale_forecast:gfs").size() == 1);
  if (trouble != "cut short") CHECK(site.requests_for("/gfs.") - before < 30);
}

TEST_CASE("pairs form whichever side comes first and follow a revision and drift pages someone", "[system]") {
  Site site(model_start + 6h, station("46050") + "[[alert]]\nname = 'drift'\nwhen = 'ratio(hm0_m, gfs, 8h) > 1.2'");
  const bool buoy_first = GENERATE(true, false);
  const auto buoy = [&](double height) {
    site.shelf.put("46050.data_spec", realtime_density(seas(model_start - 10min, std::vector(6, height))));
  };
  const auto model = [&] { site.publish(model_start, bulletin(model_start, std::vector(12, 2.0))); };
  buoy_first ? buoy(2) : model();
  site.run_once();
  CHECK(site.ask({"validate"})["pairs"] == 0);
  buoy_first ? model() : buoy(2);
  site.run_once();
  CHECK(site.ask({"validate"})["overall"]["hm0_m"]["ratio"].get<double>() == near(1, 0.002));
  CHECK_THAT(buoyd_ok(Words{"validate"} + site.options()), Contains("too few pairs") && Contains("6 of the 48"));
  buoy(1.6);
  site.run_once();
  CHECK(site.ask({"validate"})["overall"]["hm0_m"]["ratio"].get<double>() == near(1.25, 0.003));
  CHECK(site.receiver.messages("drift").size() == 1);
}

TEST_CASE("a watched folder takes a run only once it is whole", "[system]") {
  Site site(model_start + 1h, station("local:berth", "source = 'folder'\npath = 'runs'\nsettle = '0s'\npoint = '1'"));
  site.dir.write("runs/run.sp2.part", swan_spectra);
  {
    std::ofstream writing(site.dir / "runs/run.sp2");
    writing << swan_spectra.substr(0, swan_spectra.find("20240101.01")) << std::flush;
    site.run_once();
    CHECK(site.cycles().empty());
  }
  site.dir.write("runs/run.sp2", swan_spectra.substr(0, swan_spectra.size() - 20));
  site.run_once();
  CHECK(site.cycles().empty());
  CHECK_THAT(site.model_error(), Contains("run.sp2:") && Contains("cut short"));
  site.dir.write("runs/run.sp2", swan_spectra);
  CHECK(site.run_once());
  CHECK(site.sql("SELECT lead_h FROM model_states") == Words{"0.0", "1.0"});
}

TEST_CASE("the ensemble and MOP and Open-Meteo and a URL each bring their forecast once", "[system]") {
  const MockServer own([](const HttpRequest&) {
    return HttpResponse{200, "", "time,hs\n2024-01-01 06:00,1.5\n2024-01-01 07:00,1.6\n"};
  });
  Site site(model_start + 6h,
            station("46050", "source = 'gefswave'") +
                "[[station.model]]\nname = 'mop'\nsource = 'mop'\npoint = 'D0505'\n"
                "[[station.model]]\nname = 'meteo'\nsource = 'open-meteo'\nmodel = 'meteofrance_wave'\n"
                "[[station.model]]\nname = 'own'\nsource = 'url'\nurl = '" +
                own.url() + "/run.csv'\n");
  site.shelf.put("gefs.20240101/00/wave/station/gefs.wave.t00z.bull_tar",
                 tar_of({{"gefs.wave.46050.bull", ensemble_bulletin}}));
  site.shelf.put("D0505_nowcast.nc", std::make_shared<CdipFile>(seas(model_start, {1, 1, 1}), 10, "D0505_nowcast.nc"));
  site.shelf.put("D0505_forecast.nc",
                 std::make_shared<CdipFile>(seas(model_start, std::vector(12, 1.0)), 10, "D0505_forecast.nc"));
  site.shelf.put("v1/marine", open_meteo_reply(model_start + 5h, "[2, 2, 2, 2, 2, 2]"));
  site.run_for(3h);
  CHECK(
      site.sql(
          "SELECT printf('%s %s %d', model, substr(cycle, 12, 2), count(*)) FROM model_states GROUP BY model, cycle") ==
      Words{"gfs 00 3", "meteo 06 5", "mop  3", "mop 06 6", "own 06 2"});
  const Json hour = site.ask({"forecast", "--station", "46050"})["points"][3]["hm0_m"];
  CHECK(hour["high"].get<double>() == near(2.6 + 1.2816 * 0.2, 1e-4));
}

TEST_CASE("old forecasts are thinned and keep their first hours", "[system]") {
  Site site(model_start + 6h, "thin_forecasts_after = '3d'\n" + station("46050"));
  site.publish(model_start, bulletin(model_start, std::vector(25, 2.0)));
  site.run_once();
  site.clock.set(model_start + Days{4} + 6h);
  site.publish(model_start + Days{4}, bulletin(model_start + Days{4}, {1}));
  site.run_once();
  CHECK(site.sql("SELECT CAST(lead_h AS INT) FROM model_states WHERE cycle < '2024-01-02'") ==
        Words{"0", "1", "2", "3", "4", "5", "6", "12", "18", "24"});
}

TEST_CASE("one buoy under its CDIP and its NDBC id is noted and counts once in a region", "[system]") {
  Site site(model_start + 60h, station("cdip:139") + station("46229") + station("46050"));
  const std::string buoy = site.dir.write("buoy", yearly_density(seas(model_start, std::vector(60, 2.0))));
  for (const auto& [id, height] : {std::pair{"139", 3.0}, {"46229", 3.0}, {"46050", 2.0}}) {
    buoyd_ok(Words{"import", "--station", id, buoy} + site.options());
    buoyd_ok(Words{"import", "--station", id, "--model", "gfs", "--hindcast",
                   site.dir.write("bull", bulletin(model_start, std::vector(60, height)))} +
             site.options());
  }
  CHECK_THAT(buoyd_ok(Words{"check"} + site.options()), Contains("cdip:139 and ndbc:46229 are the same buoy"));
  const Json region = site.ask({"validate", "--region", "coast"})["regions"][0];
  CHECK(region["buoys"] == 2);
  CHECK(region["hm0_m"]["ratio"].get<double>() == near(1.25, 0.005));
}

TEST_CASE("calibrate improves the shapes and later bulletins use them", "[system]") {
  const replay::SimulatedProvider provider(1);
  Rig site(model_start + Days{10}, station("sim01"));
  site.serve(provider);
  site.run_once();
  const std::string estimate = "SELECT te_s FROM model_states WHERE estimated ORDER BY cycle DESC, time DESC LIMIT 1";
  const Words before = site.sql(estimate);
  const Json fit = site.ask({"calibrate"})["months"][0];
  CHECK(fit["kb"].get<double>() == within(0.6, 0.05));
  CHECK(fit["gamma"].get<double>() == within(2.4, 0.05));
  CHECK(site.sql(estimate) != before);

  const std::string later = site.dir.write("bull", bulletin(model_start + Days{10}, {2}));
  buoyd_ok(Words{"import", "--station", "sim01", "--model", "gfs", later} + site.options());
  CHECK(std::stod(site.sql(estimate).at(0)) > std::stod(csv_rows(buoyd_ok({"params", later})).at(0).at("te_s")) + 0.1);
  CHECK(site.ask({"validate"})["bands"].size() == 9);
}

TEST_CASE("polling the real 44097 files and bulletin for a week reaches 164 pairs", "[real]") {
  NEEDS_REAL_DATA()
  Rig site(at("2022-09-12"),
           "[[station]]\nid = '44097'\ndepth_m = 46.6\n[[station.model]]\nname = 'gfs'\nsource = 'gfswave'");
  fs::create_directory(site.dir / "files");
  for (const std::string part :
       {"ndbc/realtime/44097_2022-09-12", "ndbc/realtime/44097_2022-09-19", "models/gfswave.44097.bull"}) {
    fs::create_symlink(real("data/" + part), site.dir / ("files/" + part.substr(part.rfind('/') + 1)));
  }
  const replay::RecordedProvider provider(site.dir / "files");
  site.serve(provider);
  site.run_until(at("2022-09-19T03:00Z"));
  const Json result = site.ask({"validate", "--lead", "all"});
  CHECK(result["pairs"] == 164);
  CHECK(result["summary"] == "gfs gives 9% less power than the buoy (164 pairs).");
  for (const auto& [key, value] :
       {std::pair{"ratio", 0.9903}, {"bias", -0.0091}, {"rmse", 0.2938}, {"si", 0.3111}, {"r", 0.5366}}) {
    CHECK(result["overall"]["hm0_m"][key].get<double>() == near(value, 0.001));
  }
  CHECK(result["overall"]["te_s"]["ratio"].get<double>() == near(0.984, 0.01));
  CHECK(result["overall"]["j_kw_m"]["ratio"].get<double>() == near(0.912, 0.01));
}

TEST_CASE("a bad or late bulletin keeps out no spectra and a cycle of zeros no other cycle", "[system]") {
  Site site(model_start + 12h, station("46050"));
  const replay::SimulatedModel frozen({1, "a"}, "46050", {-1, 0, 0});
  site.publish(model_start + 6h, frozen.spectra(model_start + 6h, 1), "gfswave.46050.spec");
  site.publish(model_start, bulletin(model_start, {1, 1}));
  site.run_once();
  CHECK(site.cycles() == Words{"2024-01-01T00:00:00Z"});

  const std::string whole = bulletin(model_start + 6h, {2, 2, 2});
  site.publish(model_start + 6h, whole.substr(0, 330));
  site.publish(model_start + 6h, replay::SimulatedModel({1, "a"}, "46050").spectra(model_start + 6h, 1),
               "gfswave.46050.spec");
  site.run_once();
  CHECK(site.count("model_states WHERE cycle LIKE '%T06%'") == 2);
  site.publish(model_start + 6h, whole);
  site.run_once();
  CHECK(site.model_error() == "null");
  CHECK(site.count("model_states WHERE cycle LIKE '%T06%'") == 3);
}

TEST_CASE("a watched folder takes no other place's run and no whole feet and a run that starts later at once",
          "[system]") {
  Site site(model_start - 2h, station("local:berth", "source = 'folder'\npath = 'runs'\nsettle = '0s'"));
  site.dir.write("runs/a.bull", bulletin(model_start, {3.2, 3.2}));
  site.dir.write("runs/a.cbull", compact_bulletin);
  site.dir.write("runs/b.bull", replace_all(bulletin(model_start, {0.3, 0.3}), "44.60N", "34.60N"));
  site.run_once();
  CHECK(site.sql("SELECT hm0_m FROM model_states") == Words{"3.2", "3.2"});
  CHECK_THAT(site.model_error(), Contains("b.bull") && Contains("km from the station"));
  CHECK(site.ask({"forecast", "--station", "local:berth"})["points"].size() == 2);
}

TEST_CASE("a bad MOP nowcast keeps out no forecast", "[system]") {
  Site site(model_start, station("local:berth", "source = 'mop'\npoint = 'D0505'"));
  site.shelf.put("D0505_forecast.nc", std::make_shared<CdipFile>(seas(model_start, {1, 1}), 10, "D0505_forecast.nc"));
  site.feeds.set_handler([&](const HttpRequest& request) {
    return contains(request.path, "nowcast") ? HttpResponse{500, "", ""}
                                             : replay::answer_as_provider(site.shelf, request, model_start);
  });
  CHECK_FALSE(site.run_once());
  CHECK(site.count("model_states") == 2);
}

}  // namespace buoyd::test
