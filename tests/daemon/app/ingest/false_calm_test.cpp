#include <algorithm>
#include <cmath>
#include <functional>

#include "app/common/observations.h"
#include "app/monitor/alerting.h"
#include "base/random.h"
#include "support/samples.h"
#include "support/stored_site.h"

namespace buoyd::test {
namespace {

using enum Quantity;

const Time storm_start = at("2024-01-10");
constexpr int sound_hours = 6;

/// What a station sends in one hour.
struct StormHour {
  std::optional<Record> record;
  Values report;
};

enum class WaveSource : std::uint8_t { spectra, table, reports };

double rounded(double value, double step) {
  return std::round(value / step) * step;
}

void set_sea(StormHour& hour, Time time, WaveSource source, double height, double period) {
  if (source == WaveSource::spectra) hour.record = sea(time, height);
  if (source == WaveSource::table)
    hour.record = bulk_batch({{time, values_of({{hm0_m, rounded(height, 0.1)}, {tp_s, period}})}}).records.at(0);
  if (source == WaveSource::table) return;
  hour.report.set(reported_hs_m, rounded(height, 0.1));
  hour.report.set(reported_tp_s, period);
}

void set_wind(StormHour& hour, double mean, std::optional<double> gust) {
  hour.report.set(anemometer_m_s, rounded(mean, 0.1));
  hour.report.set(gust_m_s, gust);
}

void keep_bands(Spectrum& spectrum, std::ptrdiff_t count) {
  const Bands& all = *spectrum.grid;
  spectrum.grid = stated_grid({all.centre_hz.begin(), all.centre_hz.begin() + count},
                              {all.width_hz.begin(), all.width_hz.begin() + count});
  spectrum.density.resize(static_cast<std::size_t>(count));
}

struct FaultInput {
  Time time;
  WaveSource source;
  int hours_broken;
  double size;   ///< From 0 to 1, and the same in every hour.
  double noise;  ///< From 0 to 1, and new in each.

  void read_sea(StormHour& hour, double height) const { set_sea(hour, time, source, height, rounded(7 + noise, 0.1)); }
};

struct SensorFault {
  const char* name;
  void (*apply)(StormHour&, const FaultInput&);
};

const std::vector<SensorFault> sensor_faults{
    {"no wind and no gust", [](auto& hour, auto&) { set_wind(hour, 0, 0); }},
    {"no wind beside the true gust", [](auto& hour, auto&) { set_wind(hour, 0, 27); }},
    {"half the wind beside the true gust",
     [](auto& hour, auto& in) { set_wind(hour, 8 + 4 * in.noise, 27 + in.noise); }},
    {"no gust beside the true wind", [](auto& hour, auto&) { hour.report.set(gust_m_s, 0); }},
    {"wind stuck at a breeze", [](auto& hour, auto& in) { set_wind(hour, 7 * in.size, {}); }},
    {"wind at a noise floor", [](auto& hour, auto& in) { set_wind(hour, 3 * in.noise, 3 * in.noise + 1); }},
    {"wind of 6999", [](auto& hour, auto&) { set_wind(hour, 6999, 6999); }},
    {"wind of -9999.9", [](auto& hour, auto&) { set_wind(hour, -9999.9, 27); }},
    {"sea at a noise floor", [](auto& hour, auto& in) { in.read_sea(hour, 0.4 + 0.2 * in.noise); }},
    {"sea too low by a factor", [](auto& hour, auto& in) { in.read_sea(hour, 0.3 + 2.5 * in.size + 0.2 * in.noise); }},
    {"sea dying over two hours", [](auto& hour, auto& in) { in.read_sea(hour, in.hours_broken < 1 ? 4.5 : 0.6); }},
    {"sea reading right now and then", [](auto& hour, auto& in) { in.read_sea(hour, in.noise < 0.3 ? 6 : 0.5); }},
    {"sea stuck low",
     [](auto& hour, auto& in) {
       set_sea(hour, storm_start, in.source, 0.3 + 2 * in.size, 8);
       if (hour.record) hour.record->time = in.time;
     }},
    {"sea silent, and then low",
     [](auto& hour, auto& in) {
       in.read_sea(hour, 0.5 + 0.2 * in.noise);
       if (in.hours_broken > 12 * in.size) return;
       hour.record.reset();
       hour.report.set(reported_hs_m, std::nullopt);
     }},
    {"records end, and the reported height falls",
     [](auto& hour, auto&) {
       hour.record.reset();
       hour.report.set(reported_hs_m, 0.3);
     }},
    {"bands zeroed",
     [](auto& hour, auto& in) {
       if (in.source == WaveSource::spectra) std::fill_n(hour.record->spectrum.density.begin(), 25 + 15 * in.size, 0);
     }},
    {"spectrum cut short",
     [](auto& hour, auto& in) {
       if (in.source == WaveSource::spectra) keep_bands(hour.record->spectrum, 7 + std::lround(12 * in.size));
     }},
};

/// A 6 m sea and a wind of 22 m/s, with alerts on both.
struct StormSite : StoredSite {
  explicit StormSite(const std::string& stations = "station = [{id = 'local:berth'}]")
      : StoredSite(storm_start, stations + R"(
alert = [{name = 'storm', when = 'hm0_m > 4'}, {name = 'gale', when = 'wind_m_s > 17'},
         {name = 'gusts', when = 'gust_m_s > 20'}, {name = 'lasting', when = 'min(hm0_m, 3h) > 4'}]
)") {}

  /// Records and reports come apart, and the rules are judged after each.
  void receive(const std::vector<StormHour>& hours, Time first, bool reports_first) {
    Batch records = bulk_batch({});
    Batch reports = bulk_batch({});
    for (const StormHour& hour : hours) {
      if (hour.record) records.records.push_back(*hour.record);
      reports.reports.push_back({now = first, hour.report});
      first += 1h;
    }
    for (const Batch& batch : {reports_first ? reports : records, reports_first ? records : reports}) {
      const AlertUpdate update = review_alerts(context(), station(), {true, store(batch).earliest_change, true});
      save_alerts(database, update);
      for (const RoutedMessage& routed : update.messages)
        (routed.message.type == MessageType::alert_fired ? fired : resolved).insert(routed.message.rule);
    }
  }

  bool was_ever_trusted(const std::string& limit) {
    const Condition condition = parse_condition(limit);
    const Observations seen = load_observations(context(), station(), condition, {storm_start, now});
    return std::ranges::any_of(seen.instants(condition, {}), [&](Time time) {
      return evaluate(condition, trusted_only(seen.at(time))) == Truth::yes;
    });
  }

  std::set<std::string> fired;
  std::set<std::string> resolved;
};

void run_storm(StormSite& site, WaveSource source, int hours, Random& random,
               const std::function<void(StormHour&, const FaultInput&)>& change) {
  const double size = random.uniform();
  std::vector<StormHour> piece;
  for (int i = 0; i < sound_hours + hours; ++i) {
    const Time time = storm_start + i * 1h;
    StormHour& hour = piece.emplace_back();
    set_sea(hour, time, source, 5.8 + 0.4 * random.uniform(), rounded(11 + 2 * random.uniform(), 0.1));
    set_wind(hour, 21 + 2 * random.uniform(), rounded(26 + 2 * random.uniform(), 0.1));
    if (i >= sound_hours) change(hour, {time, source, i - sound_hours, size, random.uniform()});
    const bool must_send = i == sound_hours - 1 || i == sound_hours + hours - 1 || piece.size() == 12;
    if (!must_send && random.below(8) != 0) continue;
    site.receive(piece, time - (std::ssize(piece) - 1) * 1h, random.below(2) == 0);
    piece.clear();
  }
}

const std::set<std::string> storm_alerts{"gale", "gusts", "lasting", "storm"};

}  // namespace

TEST_CASE("in a storm no fault of one sensor resolves an alert or makes work possible") {
  Random random(14);
  for (const SensorFault& fault : sensor_faults) {
    for (const WaveSource source : {WaveSource::spectra, WaveSource::table, WaveSource::reports}) {
      INFO(fault.name << ", wave source " << static_cast<int>(source));
      StormSite site;
      run_storm(site, source, 33, random, fault.apply);
      for (const char* rule : {"storm", "gale", "gusts"}) CHECK(site.fired.contains(rule));
      for (const std::string& rule : storm_alerts) CHECK_FALSE(site.resolved.contains(rule));
      for (const char* limit : {"hm0_m < 3", "wind_m_s < 15", "gust_m_s < 18"})
        CHECK_FALSE(site.was_ever_trusted(limit));
    }
  }
}

TEST_CASE("a storm that really ends resolves its alerts and makes work possible") {
  Random random(15);
  StormSite site;
  run_storm(site, WaveSource::spectra, 33, random, [](StormHour& hour, const FaultInput& in) {
    in.read_sea(hour, 1 + 5 * std::exp2(-in.hours_broken / 5.0));
    const double wind = 4 + in.noise + 17 * std::exp2(-in.hours_broken / 2.0);
    set_wind(hour, wind, 1.2 * wind);
  });
  CHECK(std::ranges::includes(site.resolved, storm_alerts));
  CHECK(site.was_ever_trusted("hm0_m < 1.5 and wind_m_s < 10"));
}

TEST_CASE("a noise floor stays suspect for as long as the gale lasts") {
  Random random(16);
  StormSite site;
  run_storm(site, WaveSource::spectra, 100, random,
            [](StormHour& hour, const FaultInput& in) { in.read_sea(hour, 0.5 + 0.1 * in.noise); });
  CHECK_FALSE(site.resolved.contains("storm"));
  CHECK_FALSE(site.was_ever_trusted("hm0_m < 3"));
}

TEST_CASE("a gale that is borrowed from another station also speaks against a calm sea") {
  const double wind = GENERATE(8, 22);
  StormSite site("station = [{id = 'local:berth', wind_from = 'local:mast'}, {id = 'local:mast'}]");
  site.now = storm_start + 4h;
  site.store_reports(samples_of(wind_m_s, storm_start, {wind, wind + 1, wind, wind + 1, wind}), ReportKind::weather,
                     "local:mast");
  site.store_sea_states(samples_of(hm0_m, storm_start + 3h, {0.5, 0.6}));
  CHECK(site.was_ever_trusted("hm0_m < 1") == (wind < 15));
}

TEST_CASE("a suspect rise fires its alert at once") {
  StormSite site;
  std::vector<StormHour> hours(2);
  set_sea(hours[0], storm_start, WaveSource::table, 1, 8);
  set_wind(hours[0], 2, 3);
  set_sea(hours[1], storm_start + 1h, WaveSource::table, 6, 9999.9);
  set_wind(hours[1], 22, 45);
  site.receive(hours, storm_start, false);
  for (const char* rule : {"storm", "gale", "gusts"}) CHECK(site.fired.contains(rule));
}

}  // namespace buoyd::test
