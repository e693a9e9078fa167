#include "app/common/station_notes.h"
#include "demo/simulated.h"
#include "support/model_samples.h"
#include "support/rig.h"

namespace buoyd::test {
namespace {

const Time provider_day = at("2024-06-01");

long requests_with(const Rig& site, const std::string& part) {
  return std::ranges::count_if(site.feeds.requests(), [&](const HttpRequest& request) {
    return contains(request.path + "?" + request.query, part);
  });
}

std::string first_feed_error(const Rig& site) {
  return site.station()["feeds"][0]["error"].dump();
}

std::string notes_on_provider(const Rig& site) {
  store::Database database(site.config.database, store::Database::Access::read);
  return join(provider_notes(database, known_stations({database, site.config, site.clock.now()}).front()), " ");
}

std::string with_model(const std::string& keys) {
  return "[[station]]\nid = '46050'\n[[station.model]]\nname = 'm'\n" + keys;
}

}  // namespace

TEST_CASE("a backfill stops after a few tars that lack its station", "[system]") {
  Rig site(provider_day, "[[station]]\nid = '46011'");
  const std::string tar = tar_of({{"gfswave.46050.bull", bulletin(provider_day, {1})}});
  site.feeds.set_handler([&](const HttpRequest& request) {
    return request.path.ends_with("bull_tar") ? HttpResponse{200, "", tar} : HttpResponse{404, "", ""};
  });
  const Result result = buoyd(Words{"backfill", "--station", "46011", "--model", "gfs"} + site.options());
  CHECK(result.status == 1);
  CHECK_THAT(result.err, Contains("353 cycles") && Contains("2.8 GB") && Contains("no point 46011"));
  CHECK(requests_with(site, "bull_tar") == 4);
}

TEST_CASE("a backfill of bulletins alone asks for no spectra, and a later one still can", "[system]") {
  Rig site(provider_day, "[[station]]\nid = 'sim01'");
  const replay::SimulatedProvider simulated(1);
  site.serve(simulated);
  const Words command = Words{"backfill", "--station",         "sim01", "--model",          "gfs",
                              "--from",   "2024-03-01T00:00Z", "--to",  "2024-03-01T01:00Z"} +
                        site.options();
  for (int run = 0; run < 2; ++run)
    CHECK_THAT(buoyd(command + Words{"--bulletins-only"}).err, Contains("1 cycles of bulletins, up to about 1 MB"));
  CHECK(requests_with(site, ".bull") == 1);
  CHECK(requests_with(site, ".spec") == 0);
  CHECK_THAT(buoyd(command).err, Contains("up to about 8 MB") && Contains("--bulletins-only"));
  CHECK(requests_with(site, ".spec") == 1);
}

TEST_CASE("a tar is found under its newer name or the config's, and a member by its point", "[system]") {
  const auto [keys, path] =
      GENERATE(table<std::string, std::string>({{"", "gfs.20240601/00/wave/station/gfs.t00z.bull.tar"},
                                                {"tar_path = 'v17/{date}{hour}.tar'", "v17/2024060100.tar"}}));
  Rig site(provider_day + 6h, with_model("source = 'gfswave'\n" + keys));
  site.shelf.put(path, tar_of({{"gfs.146050.bull", "other"}, {"gfs.46050.bull", bulletin(provider_day, {1.5})}}));
  site.run_once();
  CHECK(site.sql("SELECT hm0_m FROM model_states") == Words{"1.5"});
}

TEST_CASE("CDIP's 403 names NDBC's relay, and its passing 404 is asked again", "[system]") {
  Rig site(provider_day + 3h, "[[station]]\nid = 'cdip:139'");
  site.feeds.set_handler([](const HttpRequest&) { return HttpResponse{403, "", ""}; });
  site.run_once();
  CHECK_THAT(first_feed_error(site), Contains("403") && Contains("ndbc:46229"));

  site.shelf.put("139p1_rt.nc", std::make_shared<CdipFile>(seas(provider_day, {2, 2})));
  int absences = 1;
  site.feeds.set_handler([&](const HttpRequest& request) {
    return absences-- > 0 ? HttpResponse{404, "", ""}
                          : replay::answer_as_provider(site.shelf, request, site.clock.now());
  });
  CHECK(site.run_once());
  CHECK(site.count("sea_states") == 2);
  site.feeds.set_handler([](const HttpRequest&) { return HttpResponse{404, "", ""}; });
  site.run_once();
  CHECK_THAT(first_feed_error(site), Contains("404") && !Contains("id is wrong"));
}

TEST_CASE("a MOP point at a buoy is looked for among the validation points", "[system]") {
  Rig site(provider_day, with_model("source = 'mop'\npoint = 'bp100'"));
  site.run_once();
  CHECK(requests_with(site, "MOP_validation/BP100_forecast.nc") > 0);
}

TEST_CASE("check warns of a model that Open-Meteo does not have", "[system]") {
  const auto checked = [](const std::string& model) {
    const Rig site(provider_day, with_model("source = 'openmeteo'\nmodel = '" + model + "'"));
    return site.ask({"check"})["notes"].dump();
  };
  CHECK_THAT(checked("gfs"), Contains("ncep_gfswave025"));
  CHECK_THAT(checked("best_match"), !Contains("Open-Meteo"));
}

TEST_CASE("a buoy that NDBC moves is followed unless the config places it, and either way that is said", "[system]") {
  const bool placed = GENERATE(false, true);
  Rig site(provider_day,
           std::string("[[station]]\nid = '46050'\n") + (placed ? "latitude = 44.5\nlongitude = -124.5" : ""));
  const auto notes_when_listed_at = [&](double latitude) {
    site.shelf.put(
        "activestations.xml",
        fmt::format(R"(<stations><station id="46050" lat="{}" lon="-124.5" name="Bank"/></stations>)", latitude));
    site.run_once();
    return notes_on_provider(site);
  };
  CHECK_THAT(notes_when_listed_at(44.5), !Contains("provider"));
  CHECK_THAT(notes_when_listed_at(44.505), !Contains("provider"));
  const std::string notes = notes_when_listed_at(45.5);
  CHECK_THAT(notes, Contains("moved this station 111 km"));
  CHECK(contains(notes, "remove latitude") == placed);
  CHECK(site.station()["latitude"] == (placed ? 44.5 : 45.5));
}

TEST_CASE("a buoy that CDIP moves is followed, and that is said", "[system]") {
  Rig site(provider_day + 3h, "[[station]]\nid = 'cdip:139'");
  for (const double latitude : {43.5, 44.5}) {
    const auto file = std::make_shared<CdipFile>(seas(provider_day, {2, 2}));
    for (const auto& [name, value] : {std::pair{"metaDeployLatitude", latitude}, {"metaDeployLongitude", -124.5}}) {
      if (!file->arrays.contains(name)) file->add(name, Variable::Type::float32, {}, {value});
      file->arrays[name] = {value};
    }
    site.shelf.put("139p1_rt.nc", file);
    site.run_once();
  }
  CHECK(site.station()["latitude"] == 44.5);
  CHECK_THAT(notes_on_provider(site), Contains("moved this station 111 km"));
}

}  // namespace buoyd::test
