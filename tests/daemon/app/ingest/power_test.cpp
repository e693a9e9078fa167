#include "app/ingest/update.h"
#include "app/monitor/metrics.h"
#include "app/monitor/record_pages.h"
#include "app/monitor/status_document.h"
#include "store/series.h"
#include "support/process.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

struct PoweredSite : StoredSite {
  PoweredSite()
      : StoredSite(at("2024-03-02T12:00Z"),
                   "station = [{id = 'local:berth'}]\nalert = [{name = 'log', when = 'power_age > 30m'},"
                   "{name = 'idle', when = 'measured_kw < 1 and hm0_m > 1', for = '2h'},"
                   "{name = 'park', when = 'hm0_m > 6', clear = 'measured_kw > 10'}]\n"
                   "sink = [{name = 'broker', type = 'mqtt', url = 'mqtt://127.0.0.1:1'}]") {}

  /// The last value is that of now.
  [[nodiscard]] Batch power(const std::vector<double>& kw, Duration step = 1min,
                            DataMode rank = DataMode::realtime) const {
    Batch batch = bulk_batch({}, rank);
    batch.report_kind = ReportKind::power;
    batch.reports = samples_of(Quantity::measured_kw, now - (std::ssize(kw) - 1) * step, kw, step);
    return batch;
  }
  [[nodiscard]] Json status() { return status_json(context(), {station()})["stations"][0]; }
  [[nodiscard]] Words column(const std::string& name) const {
    return sql(config.database, "SELECT " + name + " FROM device_power ORDER BY time");
  }
};

}  // namespace

TEST_CASE("a device may rest for days, stop at once and draw power, but not give one power for 12 hours") {
  PoweredSite site;
  std::vector<double> kw{240, 0, 1e5};
  kw.insert(kw.end(), 30, 0);
  kw.insert(kw.end(), 30, -0.4);
  kw.insert(kw.end(), 13, 81.5);
  site.store(site.power(kw, 1h));
  Words flags(kw.size(), "1");
  flags[2] = "4";
  flags.back() = "3";
  CHECK(site.column("qc") == flags);
  CHECK(site.column("measured_kw IS NULL")[2] == "1");
  CHECK(site.column("qc_reason").back() == "unchanged for measured_kw.flat_suspect = 12h");
  CHECK(site.status()["reports"]["measured_kw"]["qc"] == 3);
}

TEST_CASE("an archive's minute of power replaces only that minute") {
  PoweredSite site;
  site.store(site.power({1, 2, 3}));
  CHECK(site.store(site.power({1, 2, 3})).reports.unchanged == 3);
  site.now += 1min;
  site.store(site.power({7}, 1min, DataMode::archive));
  site.now += 1min;
  site.store(site.power({8}));
  CHECK(site.column("CAST(measured_kw AS INTEGER)") == Words{"1", "2", "3", "7", "8"});
}

TEST_CASE("measured power says nothing of the sea or the wind, and is exported in order with them") {
  PoweredSite site;
  site.store_sea_states(samples_of(Quantity::hm0_m, site.now - 5h, {2}));
  site.store_reports(samples_of(Quantity::wind_m_s, site.now - 2h, {5, 6, 7}));
  std::vector<double> kw(2500);
  for (std::size_t minute = 0; minute < kw.size(); ++minute) kw[minute] = minute % 2 == 0 ? 30 : 50;
  site.store(site.power(kw));
  const Json status = site.status();
  CHECK(status["stale"] == true);
  CHECK(status["rolling"]["24h"]["wind_m_s"]["count"] == 3);
  CHECK(status["rolling"]["24h"]["measured_kw"]["mean"] == 40);
  CHECK(status["rolling"]["7d"]["measured_kw"]["count"] == 2500);
  CHECK(store::load_days(site.database, site.station().key, Quantity::measured_kw, {}).at(1).tally.sum == Approx(960));
  std::vector<Time> times;
  each_report(site.context(), site.station(), {}, [&](std::span<const Report> rows) {
    for (const Report& row : rows) times.push_back(row.time);
  });
  CHECK(times.size() == 2503);
  CHECK(std::ranges::is_sorted(times));
}

TEST_CASE("live power reaches the data sinks, status and metrics with its capture width, until it is stale") {
  PoweredSite site;
  using enum Quantity;
  site.store_sea_states({{site.now - 10min, values_of({{hm0_m, 2}, {te_s, 8}, {j_kw_m, 16}})}});
  const Update update = decide_on_measurements(
      site.context(), {}, "local:berth", prepare(site.power(std::vector(30, 48.0)), site.station().settings, site.now),
      Arrival::live);
  const auto& data = update.reviews.at(0).data;
  REQUIRE(data.size() == 30);
  CHECK_FALSE(data.front().message.fields.contains("latest"));
  CHECK(data.back().message.topic == "local:berth/power");
  CHECK(std::get<double>(data.back().message.fields.at("capture_width_m")) == Approx(3));
  save_update(site.database, update);
  CHECK(site.status()["device"]["pair"]["capture_width_m"] == 3);
  CHECK_THAT(metrics_text(site.context(), true), Contains("buoyd_capture_width_meters{station=\"local:berth\"} 3"));

  CHECK(review_alerts(site.context(), site.station(), {}).messages.empty());
  site.now += 31min;
  CHECK(review_alerts(site.context(), site.station(), {}).messages.at(0).message.rule == "log");
  site.now += 3h;
  CHECK(site.status()["device"]["stale"] == true);
  CHECK(site.status()["device"]["measured_kw"].is_null());
}

TEST_CASE("power that comes after the sea of its time is judged from its own start") {
  PoweredSite site;
  const auto fired_by = [&](const IngestResult& stored) {
    const AlertUpdate update = review_alerts(site.context(), site.station(), {true, stored.earliest_change, false});
    save_alerts(site.database, update);
    return update.messages.empty() ? "" : update.messages.back().message.rule;
  };
  CHECK(fired_by(site.store_sea_states(samples_of(Quantity::hm0_m, site.now - 3h, {5, 5.5, 6.1, 6.2}))) == "park");
  CHECK(fired_by(site.store(site.power(std::vector(150, 0.0)))) == "idle");
}

}  // namespace buoyd::test
