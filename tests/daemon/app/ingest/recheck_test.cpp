#include "app/ingest/recheck.h"

#include <utility>
#include <array>

#include "app/ingest/stations.h"
#include "app/monitor/export.h"
#include "app/monitor/status_document.h"
#include "base/random.h"
#include "support/stored_site.h"
#include "text/bytes.h"

namespace buoyd::test {
namespace {

using enum Quantity;

const Time recheck_start = at("2024-01-10");

/// Ten days in which values keep sticking, falling and going out of range, in pieces of a few hours.
std::vector<Batch> troubled_pieces(Random& random) {
  std::vector<Batch> pieces;
  double height = 6;
  double wind = 22;
  for (Time time = recheck_start; time < recheck_start + Days{10};) {
    Batch records = bulk_batch({});
    Batch reports = bulk_batch({});
    if (random.below(4) == 0) reports.report_kind = ReportKind::continuous_wind;
    for (std::size_t rows = 1 + random.below(24); rows > 0; --rows, time += random.below(20) == 0 ? 7h : 1h) {
      if (random.below(12) == 0) height = std::array{0.5, 0.5, 1.23, 2.0, 6.0, 30.0}.at(random.below(6));
      if (random.below(8) == 0) wind = std::array{0.0, 2.0, 8.0, 22.0, 6999.0}.at(random.below(5));
      records.records.push_back(bulk_batch({{time, values_of({{hm0_m, height}, {tp_s, 8}})}}).records.at(0));
      reports.reports.push_back({time, values_of({{wind_m_s, wind}, {pressure_hpa, 1000 + random.uniform()}})});
    }
    pieces.insert(pieces.end(), {records, reports});
  }
  return pieces;
}

std::string all_flags(StoredSite& site) {
  const auto key = site.station().key;
  std::string text;
  for (const auto& state : store::load_states(site.database, key, {}))
    text += fmt::format("{} {} {}\n", format_time(state.time), static_cast<int>(state.qc), state.qc_reason);
  for (const Report& report : store::load_reports(site.database, key, {}))
    text +=
        fmt::format("{} {} {}\n", format_time(report.time), static_cast<int>(report.worst_flag()), report.reasons());
  for (const Quantity quantity : {hm0_m, wind_m_s}) {
    for (const store::DayTally& day : store::load_days(site.database, key, quantity, {}))
      text += fmt::format("{} {}\n", day.tally.count, day.tally.suspect);
  }
  return text;
}

std::string one_text(StoredSite& site, const std::string& sql) {
  store::Query row = site.database.query(sql);
  return row.next() ? row.text() : "";
}

}  // namespace

TEST_CASE("flags are the same in whatever order and pieces the data arrive") {
  Random random(GENERATE(1U, 2U, 3U));
  std::vector<Batch> pieces = troubled_pieces(random);
  StoredSite in_order(recheck_start + Days{30});
  for (const Batch& piece : pieces) in_order.store(piece);
  const std::string expected = all_flags(in_order);
  CHECK_THAT(expected, Contains("fell faster") && Contains("unchanged") && Contains("6999"));

  StoredSite shuffled(in_order.now);
  for (std::size_t i = pieces.size(); i > 0; --i) {
    std::swap(pieces[i - 1], pieces[random.below(i)]);
    shuffled.store(pieces[i - 1]);
  }
  CHECK(all_flags(shuffled) == expected);

  const auto at_once = plan_deriving_again(shuffled.database, shuffled.station(), {recheck_start, shuffled.now});
  CHECK_FALSE(at_once.states);
  CHECK_FALSE(at_once.reports);
}

TEST_CASE("a report's flags show in the status, the export and the views, and a failed value does not") {
  StoredSite site(recheck_start);
  site.store_reports(
      {{site.now, values_of({{wind_m_s, 0}, {gust_m_s, 27}, {pressure_hpa, 990}, {water_level_m, -9999.9}})}});

  const Json status = status_json(site.context(), {site.station()})["stations"][0];
  CHECK(status["reports"]["wind_m_s"]["qc"] == 3);
  CHECK(status["reports"]["wind_m_s"]["qc_reason"] == "far below its gust (max_gust_factor = 1.5)");
  CHECK(status["reports"]["pressure_hpa"]["qc"] == 1);
  CHECK_FALSE(status["reports"].contains("water_level_m"));
  CHECK_THAT(status["notes"].dump(), Contains("water_level_m failed its quality checks: -9999.9 is under"));

  ExportRequest request;
  request.station = site.station();
  request.reports = true;
  std::string csv;
  export_text(site.context(), request, OutputFormat::csv, [&](std::string_view text) { csv += text; });
  CHECK_THAT(csv, Contains(",qc,qc_reason\n") && Contains(",990,,,,") && Contains(",4,"));

  CHECK(one_text(site, "SELECT printf('%g %s', pressure_hpa, typeof(water_level_m)) FROM station_reports") ==
        "990 null");
  CHECK(one_text(site, "SELECT qc || ' ' || qc_reason FROM report_flags WHERE quantity = 'water_level_m'") ==
        "4 -9999.9 is under water_level_m.min = -50");
  CHECK(one_text(site, "SELECT qc || ' ' || qc_reason FROM report_flags WHERE quantity = 'wind_m_s'") ==
        "3 far below its gust (max_gust_factor = 1.5)");
}

TEST_CASE("the recent data in a database of format 4 get the checks that came later") {
  const TempDir dir;
  const auto fixture = std::filesystem::path(BUOYD_SOURCE) / "tests/fixtures/format-4.db.gz";
  store::Database database(dir.write("buoyd.db", gunzip(read_file(fixture), fixture.string())),
                           store::Database::Access::write);
  database.execute("UPDATE reports SET anemometer_m_s = 0, gust_m_s = 27 WHERE time = (SELECT max(time) FROM reports)");
  for (store::Station& station : store::all_stations(database)) finish_recomputing(database, station);
  CHECK(database.integer("SELECT qc FROM report_flags WHERE quantity = 'wind_m_s' AND time LIKE '2024-06-01%'") == 3);
  CHECK(database.integer("SELECT count(*) FROM records WHERE highest_hz = 0") == 0);
}

TEST_CASE("a station's own limits are stored and used") {
  StoredSite site(recheck_start + 1h,
                  "[[station]]\nid = 'local:lake'\nquality = {gale_m_s = 20, water_level_m = {max = 2000}}");
  CHECK(site.station().settings == site.config.stations.at(0).settings);
  site.store_reports(samples_of(water_level_m, recheck_start, {1897, 2001}));
  CHECK(store::load_series(site.database, site.station().key, water_level_m, {}).size() == 1);
}

TEST_CASE("a stuck period is suspect, and the height beside it is not") {
  StoredSite site(recheck_start + 48h);
  std::vector<Sample> samples;
  for (int hour = 0; hour <= 48; ++hour)
    samples.push_back({recheck_start + hour * 1h, values_of({{hm0_m, 1 + hour % 2 * 0.1}, {te_s, 8}})});
  site.store_sea_states(samples);
  const auto is_suspect = [&](Quantity quantity) {
    return store::newest_point(site.database, site.station().key, quantity, site.now).value().suspect;
  };
  CHECK(is_suspect(te_s));
  CHECK(is_suspect(j_kw_m));
  CHECK_FALSE(is_suspect(hm0_m));
}

}  // namespace buoyd::test
