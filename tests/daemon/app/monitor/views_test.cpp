#include "app/monitor/charts.h"
#include "app/monitor/export.h"
#include "app/monitor/metrics.h"
#include "app/monitor/overview.h"
#include "app/monitor/record_pages.h"
#include "app/monitor/status_document.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

const Time viewed_from = at("2024-01-01");

void store_hourly_heights(StoredSite& site, const std::vector<double>& heights, const std::string& id = "") {
  site.store_sea_states(samples_of(Quantity::hm0_m, viewed_from, heights), id);
}

}  // namespace

TEST_CASE("the overview puts a stale station first, and searches and pages") {
  StoredSite site(viewed_from + 5h, "[[station]]\nid = 'local:a'\nname = 'North Berth'\n[[station]]\nid = 'local:b'\n");
  store_hourly_heights(site, {1, 1.1, 1.2, 1.3, 1.4, 1.5});
  const Json overview = overview_json(site.context(), "", {0, 10});
  CHECK(overview["problems"] == 1);
  CHECK(overview["cards"][0]["station"]["id"] == "local:b");
  CHECK(overview["cards"][0]["trend"].is_null());
  CHECK(overview_json(site.context(), "", {1, 1})["cards"][0]["station"]["id"] == "local:a");
  CHECK(overview_json(site.context(), "NORTH", {0, 10})["total"] == 1);
}

TEST_CASE("a trend takes a change of over a twentieth") {
  const auto [later, trend] =
      GENERATE(table<double, std::string>({{2.12, "rising"}, {2.08, "steady"}, {1.92, "steady"}, {1.88, "falling"}}));
  StoredSite site(viewed_from + 5h);
  store_hourly_heights(site, {1.99, 2, 2.01, later - 0.01, later, later + 0.01});
  CHECK(overview_json(site.context(), "", {0, 1})["cards"][0]["trend"] == trend);
}

TEST_CASE("an old sea state is not shown as the present") {
  StoredSite site(viewed_from + 1h);
  store_hourly_heights(site, {1.5, 1.75});
  const auto row = [&] {
    return csv_rows(render(status_document(site.context(), {site.station()}), OutputFormat::csv)).at(0);
  };
  const std::string gauge = R"(buoyd_observed{station="local:berth",quantity="hm0_m"} 1.75)";
  CHECK_THAT(metrics_text(site.context()), Contains(gauge));
  CHECK_THAT(row().at("age"), !Contains("STALE"));

  site.now += 4h;
  CHECK_THAT(metrics_text(site.context()),
             !Contains(gauge) && Contains(R"(buoyd_station_stale{station="local:berth"} 1)"));
  CHECK_THAT(row().at("age"), Contains("STALE"));

  site.store_reports(samples_of(Quantity::reported_hs_m, site.now, {3}));
  CHECK(row().at("latest_hm0_m").empty());
  CHECK_THAT(join(status_document(site.context(), {site.station()}).notes, " "), Contains("no usable spectrum since"));
}

TEST_CASE("a thinned series keeps its peak, and shows a gap as a gap") {
  StoredSite site(viewed_from + 48h);
  store_hourly_heights(site, {1, 1.1, 1.6, 1.2, 1.1, 1});
  site.store_sea_states(samples_of(Quantity::hm0_m, viewed_from + 42h, {1, 1.1, 1.2, 1.1, 1, 1.1}));
  const ThinnedSeries series =
      thinned_series(site.context(), site.station(), Quantity::hm0_m, {viewed_from, site.now}, 8);
  CHECK(series.step == 6h);
  REQUIRE(series.buckets.size() == 3);
  CHECK(series.buckets[0].tally.max == near(1.6, 1e-6));
  CHECK(series.buckets[1].tally.count == 0);
}

TEST_CASE("a page of records says where the next starts") {
  StoredSite site(viewed_from + 2h);
  store_hourly_heights(site, {1, 1.1, 1.2});
  const Json page = records_json(site.context(), site.station(), {}, 2);
  CHECK(page["records"].size() == 2);
  CHECK(page["next_from"] == "2024-01-01T02:00:00Z");
  CHECK(records_json(site.context(), site.station(), {}, 3)["next_from"].is_null());
}

TEST_CASE("an export with spectra takes the cycle named, else the hindcast, else the newest") {
  StoredSite site(viewed_from + 12h);
  ExportRequest request{.station = site.station(), .model = "m", .with_spectra = true};
  const auto height = [&] {
    std::string text;
    export_text(site.context(), request, OutputFormat::csv, [&](std::string_view part) { text += part; });
    return csv_rows(text).at(0).at("hm0_m");
  };
  CHECK_THROWS_AS(check_export(site.context(), request), NotFound);
  site.store_forecast("m", viewed_from, samples_of(Quantity::hm0_m, viewed_from, {1}));
  site.store_forecast("m", viewed_from + 6h, samples_of(Quantity::hm0_m, viewed_from + 6h, {2}));
  CHECK(height() == "2");
  site.store_forecast("m", std::nullopt, samples_of(Quantity::hm0_m, viewed_from, {3}));
  CHECK(height() == "3");
  request.cycle = viewed_from;
  CHECK(height() == "1");
  request.cycle = viewed_from + 1h;
  CHECK_THROWS_AS(check_export(site.context(), request), NotFound);
}

}  // namespace buoyd::test
