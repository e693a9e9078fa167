#include "app/monitor/status_cache.h"

#include <functional>
#include <random>

#include "app/common/station_notes.h"
#include "app/ingest/feed_status.h"
#include "app/ingest/stations.h"
#include "app/monitor/status_document.h"
#include "app/monitor/status_expiry.h"
#include "store/alert_states.h"
#include "store/changes.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

const Time cached_from = at("2024-03-01");
constexpr Page all_cached{0, 100};
const auto never_stop = [] { return false; };

/// A site with a cache on a connection of its own, so that every write comes from "another program".
struct SiteWithCache : StoredSite {
  SiteWithCache(const std::string& toml, unsigned seed) : StoredSite(cached_from + Days{40}, toml), random(seed) {}

  Duration up_to(Duration most) { return Duration{random() % static_cast<unsigned>(most.count() + 1)}; }
  double between(double low, double high) { return low + (high - low) * static_cast<double>(random() % 1000) / 1000; }

  /// About `step` apart, in runs of two rates, with outages, and each on a second of its own.
  std::vector<Sample> samples(Period period, Duration step, std::initializer_list<Quantity> quantities) {
    std::vector<Sample> made;
    int rate = 1;
    for (Time time = period.from; time <= period.to; time += random() % 12 == 0 ? 5 * step : rate * step) {
      if (random() % 6 == 0) rate = 3 - rate;
      Sample& sample = made.emplace_back(Sample{time + up_to(20s), {}});
      for (const Quantity quantity : quantities)
        sample.values.set(quantity, quantity == Quantity::hm0_m ? between(1.3, 1.7) : between(7, 9));
    }
    return made;
  }
  void add_seas(Period period, const std::string& id = "", Duration step = 1h) {
    store_sea_states(samples(period, step, {Quantity::hm0_m, Quantity::te_s}), id);
  }
  void add_wind(Period period, const std::string& id = "") {
    store_reports(samples(period, 70min, {Quantity::wind_m_s}), ReportKind::weather, id);
  }
  void add_power(Period period) { store_reports(samples(period, 25min, {Quantity::measured_kw}), ReportKind::power); }
  void add_cycle(Time cycle) { store_forecast("swan", cycle, samples({cycle, cycle + 7h}, 1h, {Quantity::hm0_m})); }

  void check_answers() {
    INFO("at " << format_time(now));
    const store::Snapshot snapshot(reader);
    REQUIRE(cache.stations_json(now, all_cached, "an earlier answer") ==
            dump(status_json(context(), known_stations(context()))));
    REQUIRE(cache.metrics(now, true, "an earlier answer") == metrics_text(context()));
  }

  /// From moments in the period, moves the clock to the last second for which the first station's figures are kept.
  void check_last_seconds(Period period, int moments) {
    for (int i = 0; i < moments; ++i) {
      now = period.from + (period.to - period.from) * i / moments + up_to(10min);
      static_cast<void>(cache.metrics(now, true));
      const std::size_t computed = cache.computations();
      const Time expiry = status_expiry(context(), station_status(context(), station(), {}, config.rolling));
      REQUIRE(expiry > now);
      now = expiry - 1s;
      check_answers();
      recomputed += cache.computations() - computed;
    }
  }

  std::mt19937 random;
  store::Database reader{config.database, store::Database::Access::read};
  StatusCache cache{reader, config};
  std::size_t recomputed = 0;
};

constexpr auto lone_berth = "station = [{id = 'local:berth', latitude = 44.6, longitude = -124.5}]\n";
constexpr auto busy_site = R"(
rolling = ["100m", "3d"]
station = [{id = "local:berth", name = '"age_s":7,"feeds":[],"alerts":[] \'}, {id = "local:lee", wind_from = "local:berth"},
           {id = "ndbc:46211"}]
alert = [{name = "high", when = "hm0_m > 1.5"}]
activity = [{name = "lift", when = "hm0_m < 1.5 and wind_m_s < 8", duration = "2h"}]
)";

void change_feed_at_random(SiteWithCache& site) {
  store::FeedStatus feed;
  feed.station = "local:lee";
  feed.name = site.random() % 2 == 0 ? "folder" : "tide";
  feed.last_try = feed.last_success = site.now;
  feed.error = site.random() % 2 == 0 ? "no answer" : "";
  site.random() % 4 == 0 ? store::remove_feed(site.database, feed) : save_feed_status(site.database, feed);
}

void change_alert_at_random(SiteWithCache& site) {
  AlertState state;
  state.firing = site.random() % 2 == 0;
  (state.firing ? state.changed : state.pending_since) = site.now;
  store::save_alert_state(site.database, site.station().key, "high", state);
  if (site.random() % 4 == 0) store::remove_alert_state(site.database, site.station().key, "high");
}

/// A station that the config does not list comes and goes as the twin of one that it does.
void change_twin_at_random(SiteWithCache& site) {
  store::Station twin = open_station(site.context(), parse_station_id("cdip:036"), {});
  twin.site.wmo_id = twin.site.wmo_id.empty() ? "46211" : "";
  store::save_station(site.database, twin);
}

}  // namespace

TEST_CASE("kept rolling figures are right until their last second") {
  SiteWithCache site("rolling = ['100m', '17h', '77h']\n" + std::string(lone_berth), 1);
  site.add_seas({cached_from, cached_from + Days{8}}, "", 90min);
  site.check_last_seconds({cached_from + Days{3}, cached_from + Days{9}}, 120);
  CHECK(site.recomputed == 0);
}

TEST_CASE("a device's kept figures are right until their last second") {
  SiteWithCache site(lone_berth, 2);
  site.config.rolling.clear();
  site.add_seas({cached_from, cached_from + Days{2}});
  site.add_power({cached_from, cached_from + 20h});
  site.add_power({cached_from + 30h, cached_from + 40h});
  site.check_last_seconds({cached_from, cached_from + 46h}, 80);
  CHECK(site.recomputed == 0);
}

TEST_CASE("a kept verdict follows working hours, daylight and a borrowed wind") {
  SiteWithCache site(R"(
station = [{id = "local:lee", wind_from = "local:mast", latitude = 44.6, longitude = -124.5}, {id = "local:mast"}]
activity = [{name = "lift", when = "wind_m_s < 8", duration = "2h", hours = "06:17-18:43"},
            {name = "dive", when = "wind_m_s < 20", duration = "2h", daylight = true}])",
                     3);
  site.config.rolling.clear();
  site.add_wind({cached_from, cached_from + Days{2}}, "local:mast");
  site.check_last_seconds({cached_from, cached_from + 54h}, 100);
}

TEST_CASE("a model's kept ratios, cycle and staleness are right until their last second") {
  SiteWithCache site(lone_berth, 4);
  site.config.rolling.clear();
  const Time last_cycle = cached_from + Days{8};
  site.add_seas({cached_from, last_cycle + 6h}, "", 30min);
  for (Time cycle = cached_from; cycle <= last_cycle; cycle += 6h) {
    site.now = cycle + 1h + site.up_to(3h);
    const std::vector heights{site.between(1, 2), 1.4, site.between(1, 2), 1.6, site.between(1, 2), 1.5};
    site.store_forecast("swan", cycle, samples_of(Quantity::hm0_m, cycle + 11min, heights));
  }
  site.check_last_seconds({last_cycle - 18h, last_cycle + 30h}, 40);
  CHECK(site.recomputed == 0);
  CHECK_THAT(metrics_text(site.context()), Contains("buoyd_validation_ratio"));
}

TEST_CASE("the cache gives the same bytes as a fresh answer after any write and any step of the clock") {
  SiteWithCache site(busy_site, GENERATE(5U, 6U));
  site.add_seas({site.now - Days{3}, site.now});
  const auto lately = [&] { return Period{site.now - 1min - site.up_to(3h), site.now}; };
  const std::vector<std::function<void()>> events{
      [&] { site.now += site.up_to(30s); },
      [&] { site.now += site.up_to(2h); },
      [&] { site.now -= site.up_to(1h); },
      [&] { site.add_seas(lately(), site.random() % 2 == 0 ? "local:lee" : ""); },
      [&] { site.add_wind(lately()); },
      [&] { site.add_power(lately()); },
      [&] { site.add_cycle(site.now - site.up_to(2h)); },
      [&] { change_feed_at_random(site); },
      [&] { change_alert_at_random(site); },
      [&] { change_twin_at_random(site); },
      [&] { note_tide_datum(site.database, "local:lee", fmt::format("Datum {}.", site.random())); },
      [&] { open_station(site.context(), parse_station_id("local:berth"), site.between(20, 90)); }};
  for (std::size_t step = 0; step < 4 * events.size(); ++step) {
    const std::size_t event = step % 2 == 0 ? step / 2 % events.size() : site.random() % events.size();
    INFO("step " << step << ", event " << event);
    events[event]();
    if (site.random() % 2 == 0) site.cache.prepare(site.now, [&] { return site.random() % 4 == 0; });
    site.check_answers();
  }
}

TEST_CASE("a request computes nothing that was prepared, and only the stations that changed") {
  SiteWithCache site(busy_site, 7);
  site.store_sea_states(samples_of(Quantity::hm0_m, site.now - 100min + 10s, {1.5, 1.6}), "local:lee");
  const auto computed_by_requests = [&] {
    const std::size_t before = site.cache.computations();
    site.check_answers();
    return site.cache.computations() - before;
  };
  CHECK(computed_by_requests() == 3);
  change_feed_at_random(site);
  CHECK(computed_by_requests() == 0);

  // The first record leaves the shortest window.
  CHECK(site.cache.prepare(site.now, never_stop));
  site.now += 20s;
  CHECK(computed_by_requests() == 0);

  site.store_sea_states(samples_of(Quantity::hm0_m, site.now, {1.7}), "local:lee");
  CHECK(computed_by_requests() == 1);
  site.store_reports(samples_of(Quantity::wind_m_s, site.now, {7}));
  CHECK_FALSE(site.cache.prepare(site.now, [] { return true; }));
  CHECK(site.cache.prepare(site.now, never_stop));
  CHECK(computed_by_requests() == 0);

  const Json page = Json::parse(site.cache.stations_json(site.now, {1, 1}));
  CHECK(page == status_json(site.context(), {site.station("local:lee")}));
  CHECK(Json::parse(site.cache.stations_json(site.now, {9, 1}))["stations"].empty());
}

TEST_CASE("the cache notices a change that the store's log no longer lists") {
  SiteWithCache site(lone_berth, 8);
  site.check_answers();
  site.store_sea_states(samples_of(Quantity::hm0_m, site.now, {1.5}));
  store::note_change(site.database, store::ChangeKind::message, "");
  site.database.execute("DELETE FROM changes WHERE id < ?", store::newest_change(site.database));
  site.check_answers();
}

TEST_CASE("figures that change every second are not computed ahead without end") {
  SiteWithCache site("rolling = ['1h']\n" + std::string(lone_berth), 9);
  site.store_reports(samples_of(Quantity::measured_kw, site.now - 1h, std::vector(100, 5.0), 1s), ReportKind::power);
  for (int second = 0; second < 60; ++second, site.now += 1s) site.cache.prepare(site.now, never_stop);
  CHECK(site.cache.computations() == 13);
  site.check_answers();
}

TEST_CASE("a station that is written to without pause is left to the requests for a while") {
  SiteWithCache site(lone_berth, 10);
  site.config.rolling.clear();
  for (int write = 0; write < 70; ++write) {
    site.store_reports(samples_of(Quantity::air_temp_c, site.now - 2h + write * 1min, {10}));
    site.cache.prepare(site.now, never_stop);
  }
  CHECK(site.cache.computations() == 60);
  site.now += 10min;
  site.cache.prepare(site.now, never_stop);
  CHECK(site.cache.computations() == 61);
  site.check_answers();
}

}  // namespace buoyd::test
