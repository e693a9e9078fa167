#include <algorithm>

#include "app/forecast/forecast_document.h"
#include "app/forecast/forecasts.h"
#include "app/ingest/stations.h"
#include "app/monitor/alerting.h"
#include "app/monitor/data_stream.h"
#include "app/monitor/export.h"
#include "app/monitor/metrics.h"
#include "app/monitor/record_pages.h"
#include "app/monitor/status_document.h"
#include "app/validation/estimated_pairs.h"
#include "app/validation/matches.h"
#include "formats/file_reading.h"
#include "store/records.h"
#include "support/samples.h"
#include "support/stored_site.h"
#include "validation/classes.h"

namespace buoyd::test {
namespace {

const Time estimates_start = at("2024-01-01");
const std::string berth_with_ratio = "[[station]]\nid = 'local:berth'\nte_ratios = {tp = 0.8, tm01 = 1.1}\n";

/// Hourly, each with this period.
std::vector<Sample> seas_with_period(Time start, const std::vector<double>& heights, Quantity period, double seconds) {
  auto samples = samples_of(Quantity::hm0_m, start, heights);
  for (Sample& sample : samples) sample.values.set(period, seconds);
  return samples;
}

std::string exported_text(StoredSite& site, const ExportRequest& request) {
  std::string text;
  export_text(site.context(), request, OutputFormat::csv, [&](std::string_view part) { text += part; });
  return text;
}

std::string view_cell(store::Database& database, const std::string& sql) {
  store::Query row = database.query(sql);
  return row.next() ? row.text() : "";
}

}  // namespace

TEST_CASE("estimates are marked wherever a station's sea states appear") {
  StoredSite site(estimates_start + 1h,
                  berth_with_ratio + "[[sink]]\nname = 'broker'\ntype = 'mqtt'\nurl = 'mqtt://127.0.0.1:1'");
  site.store_sea_states(seas_with_period(estimates_start, {2}, Quantity::te_s, 9));
  CHECK_THAT(exported_text(site, {site.station()}), !Contains("estimated"));
  CHECK_THAT(metrics_text(site.context()), !Contains("estimated"));
  const auto stored = site.store_sea_states(seas_with_period(estimates_start + 1h, {2.1}, Quantity::tp_s, 10));

  const std::string text = exported_text(site, {site.station()});
  CHECK_THAT(text, Contains(",qc,qc_reason,estimated,estimated_values\n"));
  CHECK(csv_rows(text).at(0).at("estimated") == "false");
  CHECK(csv_rows(text).at(1).at("te_s") == "8");
  CHECK(csv_rows(text).at(1).at("estimated_values") == "te_s j_kw_m");
  CHECK(records_json(site.context(), site.station(), {}, 10)["records"][1]["estimated_values"] ==
        Json{"te_s", "j_kw_m"});
  CHECK(view_cell(site.database, "SELECT estimated_values FROM sea_states WHERE estimated") == "te_s j_kw_m");

  const Document status = status_document(site.context(), {site.station()});
  CHECK(status.json["stations"][0]["latest"]["estimated"] == true);
  CHECK(status.json["stations"][0]["rolling"]["3h"]["j_kw_m"]["estimated_share"] == 0.5);
  CHECK(status.json["stations"][0]["rolling"]["30d"]["hm0_m"]["estimated_share"] == 0);
  CHECK_THAT(render(status, OutputFormat::table), Contains("Te and J") && Contains("estimated as 0.8 Tp"));
  CHECK_THAT(metrics_text(site.context()),
             Contains(R"(buoyd_observed_estimated{station="local:berth",quantity="j_kw_m"} 1)") &&
                 Contains(R"(buoyd_rolling_estimated_ratio{station="local:berth",quantity="te_s",window="3h"} 0.5)"));

  const auto messages = data_messages(site.context(), site.station(), stored.changed_states);
  CHECK(messages.at(0).message.fields.at("estimated") == Field{true});
  CHECK(messages.at(1).message.fields.at("j_kw_m_estimated_share") == Field{0.5});

  // By then the share comes from the daily sums.
  site.now += Days{5};
  CHECK(status_json(site.context(), {site.station()})["stations"][0]["rolling"]["30d"]["te_s"]["estimated_share"] ==
        0.5);
}

TEST_CASE("an estimate raises an alert, and clears it only when well under the limit") {
  StoredSite site(estimates_start, berth_with_ratio + "[[alert]]\nname = 'long swell'\nwhen = 'te_s > 10'\n");
  const auto measure = [&](double tp_s) {
    site.now += 1h;
    const auto stored = site.store_sea_states(seas_with_period(site.now, {2 + tp_s / 100}, Quantity::tp_s, tp_s));
    const AlertUpdate update = review_alerts(site.context(), site.station(), {true, stored.earliest_change, true});
    save_alerts(site.database, update);
    return update.messages.empty() ? "" : update.messages[0].message.text;
  };
  CHECK_THAT(measure(13), Contains("Te 10.4 s (estimated)"));
  CHECK(measure(10).empty());
  CHECK_THAT(measure(9.5), Contains("Resolved") && Contains("Te 7.6 s (estimated)"));
}

TEST_CASE("a measured Te replaces an estimate, and an estimate never a measured Te") {
  const bool measured_first = GENERATE(true, false);
  StoredSite site(estimates_start);
  for (const bool measured : {measured_first, !measured_first})
    site.store_sea_states(seas_with_period(estimates_start, {2}, measured ? Quantity::te_s : Quantity::tp_s, 7));
  CHECK(view_cell(site.database, "SELECT te_s || ' ' || estimated FROM sea_states") == "7.0 0");
}

TEST_CASE("a station's own spectra give its ratios, whichever came first") {
  StoredSite site(estimates_start + Days{10});
  site.store_sea_states(seas_with_period(estimates_start, {2}, Quantity::tp_s, 10));
  const std::string estimate = "SELECT round(te_s, 2) FROM sea_states WHERE estimated";
  CHECK(view_cell(site.database, estimate) == "9.03");

  Batch spectra = bulk_batch({});
  spectra.records = seas(estimates_start + 1h, std::vector(100, 2.0));
  site.store(std::move(spectra));
  const auto reopen = [&] { return open_station(site.context(), site.config.stations[0].id, {}); };
  const auto own = reopen().settings.own_te_ratios.over_tp;
  // These are Bretschneider seas, whose Te is 0.857 Tp.
  CHECK(own.value() == near(0.86, 0.015));
  CHECK(parse_number(view_cell(site.database, estimate)).value() == Approx(10 * *own));
  CHECK(reopen().settings.own_te_ratios.over_tp == own);

  site.config.stations[0].settings.te_ratios.over_tp = 0.7;
  reopen();
  CHECK(view_cell(site.database, estimate) == "7.0");
  site.config.stations[0].settings.estimate_te = false;
  reopen();
  CHECK(view_cell(site.database, "SELECT count(*) FROM sea_states WHERE j_kw_m IS NULL") == "1");
}

TEST_CASE("Tm01 and the mark of H1/3 last through the store and a NetCDF export") {
  StoredSite site(estimates_start, berth_with_ratio);
  Batch batch = bulk_batch(samples_of(Quantity::hm0_m, estimates_start, {2}));
  batch.records[0].tm01_s = 7;
  batch.records[0].height_is_h13 = true;
  site.store(batch);
  CHECK(site.store(batch).records.unchanged == 1);
  export_netcdf(site.context(), {site.station()}, site.dir / "sea.nc");

  StoredSite other(estimates_start, berth_with_ratio);
  plan_reading({site.dir / "sea.nc"}).readings.at(0).read([&](Batch read) { other.store(std::move(read)); });
  CHECK(exported_text(other, {other.station()}) == exported_text(site, {site.station()}));
  CHECK(view_cell(other.database, "SELECT round(te_s, 1) || ' ' || estimated_values FROM sea_states") ==
        "7.7 hm0_m te_s j_kw_m");
}

TEST_CASE("bulk records in a database of format 4 get estimates") {
  const TempDir dir;
  const auto fixture = fs::path(BUOYD_SOURCE) / "tests/fixtures/format-4.db.gz";
  const std::string path = dir.write("buoyd.db", gunzip(read_file(fixture), fixture.string()));
  sql(path,
      "INSERT INTO records (station, time, qc, hm0_m, tp_s, fingerprint, low_frequency_share, negative, "
      "provider_flag, rank, given, directions) SELECT min(id), 1600000000, 1, 2, 10, 0, 0, 0, 2, 1, 5, 0 FROM "
      "stations");
  store::Database database(path, store::Database::Access::write);
  for (store::Station& station : store::all_stations(database)) finish_recomputing(database, station);
  CHECK(view_cell(database, "SELECT round(te_s, 2) || ' ' || (j_kw_m > 0) FROM sea_states WHERE estimated") ==
        "9.03 1");
}

TEST_CASE("a model's estimates are shown and marked, and nothing is planned on them") {
  StoredSite site(estimates_start, berth_with_ratio);
  site.store_forecast("bulk", estimates_start, seas_with_period(estimates_start, {2, 2.1, 2.2}, Quantity::tp_s, 10));
  CHECK(view_cell(site.database, "SELECT estimated_values FROM model_states WHERE estimated") == "te_s j_kw_m");
  CHECK_THAT(exported_text(site, {site.station(), {}, "bulk"}),
             Contains("estimated,wind_m_s,estimated_values\n") && Contains(",true,,te_s j_kw_m\n"));

  const Json forecast =
      forecast_document(site.context(), site.station(), "bulk", {Quantity::hm0_m, Quantity::te_s}).json;
  CHECK(forecast["estimated_values"] == Json::array({"te_s"}));
  CHECK(forecast["points"][1]["te_s"]["raw"] == 8);
  const auto planned = corrected_forecast_of(site.context(), site.station(), "bulk", Quantity::te_s);
  CHECK((!planned || !planned->fit().ever_forecast));
}

TEST_CASE("the validation classes leave out the estimates of either side") {
  const auto [buoy, model] = GENERATE(table<Quantity, Quantity>(
      {{Quantity::te_s, Quantity::te_s}, {Quantity::tp_s, Quantity::te_s}, {Quantity::te_s, Quantity::tp_s}}));
  StoredSite site(estimates_start + 5h, berth_with_ratio);
  const std::vector heights{2.1, 2.2, 2.3, 2.2};
  const auto same_sea = [&](Quantity period) {
    return seas_with_period(estimates_start, heights, period, period == Quantity::te_s ? 8 : 10);
  };
  site.store_sea_states(same_sea(buoy));
  site.store_forecast("bulk", std::nullopt, same_sea(model));
  const auto matches = load_matches(site.context(), site.station(), "bulk", {}, {}).matches;
  CHECK(pairs_of(matches, Quantity::j_kw_m).size() == 4);
  CHECK(contains(join(estimated_pair_warnings(matches), " "), "100% of Te, 100% of J") == (buoy != model));
  CHECK(recent_pairs_hold_estimates(site.context(), site.station(), "bulk", Quantity::j_kw_m, 6h) == (buoy != model));
  CHECK(!recent_pairs_hold_estimates(site.context(), site.station(), "bulk", Quantity::hm0_m, 6h));
  const ClassCheck check = check_class(matches, default_class_limits()[0]);
  CHECK(check.met() == (buoy == model));
  CHECK(check.errors.contains(Quantity::j_kw_m) == (buoy == model));
}

TEST_CASE("an estimate shares the doubts about its period, and has none of its own") {
  StoredSite site(estimates_start + 2h);
  // Tp swaps between a wind sea and a swell, as it may. A measured Te could not change so fast.
  site.store_sea_states(seas_with_period(estimates_start, {2}, Quantity::tp_s, 5));
  site.store_sea_states(seas_with_period(estimates_start + 1h, {2.1}, Quantity::tp_s, 17));
  site.store_sea_states(seas_with_period(estimates_start + 2h, {2.2}, Quantity::tp_s, 45));
  const auto states = store::load_states(site.database, site.station().key, {});
  CHECK(states.at(1).qc_reason.empty());
  for (const Quantity quantity : {Quantity::tp_s, Quantity::te_s, Quantity::j_kw_m})
    CHECK(states.at(2).is_suspect(quantity));
  CHECK(!states.at(2).is_suspect(Quantity::hm0_m));
}

}  // namespace buoyd::test
