#include "support/device_trial.h"

#include <cmath>

#include "app/monitor/alerting.h"
#include "base/random.h"
#include "base/series.h"

namespace buoyd::test {
namespace {

constexpr Duration trial_outage = 10h;
constexpr int well_filled_pairs = 20;

double trial_device_kw(double hm0_m, double te_s) {
  return 10 + 25 * std::floor(2 * hm0_m + 1e-6) + 6 * std::floor(te_s + 1e-6);
}

std::string trial_config(const TempDir& dir) {
  std::string matrix = "Hm0 \\ Te";
  for (int period = 3; period < 22; ++period) matrix += fmt::format(",{}", period + 0.5);
  for (int row = 0; row < 26; ++row) {
    matrix += fmt::format("\n{}", 0.25 + 0.5 * row);
    for (int period = 3; period < 22; ++period) matrix += fmt::format(",{}", trial_device_kw(0.25 + 0.5 * row, period));
  }
  return fmt::format(
      "[[station]]\nid = '46022'\nname = '<b>Berth</b> (simulated)'\ndepth_m = 631\ndevice.power_matrix = '{}'\n"
      "[[alert]]\nname = '<i>weak</i>'\nwhen = 'measured_kw < 0.5 * output_kw'\nfor = '2h'\n",
      dir.write("matrix.csv", matrix + "\n"));
}

/// What the matrix gives in each stored sea.
Series known_power(const DeviceTrial& trial, Period period) {
  Series known;
  for (const CsvRow& row : csv_rows(
           trial.run({"export", "--from", format_time(period.from - 24h), "--to", format_time(period.to + 24h)}).out)) {
    if (row.at("qc") != "4")
      known.push_back({at(row.at("time")), trial_device_kw(std::stod(row.at("hm0_m")), std::stod(row.at("te_s")))});
  }
  return known;
}

/// Returns the energy in the log, in MWh.
double import_trial_log(const DeviceTrial& trial, const Series& known, Period period, Time outage, Duration step) {
  Random random(5);
  std::string log = "time,P_active\n";
  double energy_mwh = 0;
  for (Time time = period.from; time <= period.to; time += step) {
    const Duration after = time - period.from;
    if ((after >= 120h && after < 144h) || (after >= 170h && after < 173h)) continue;
    const bool is_down = time >= outage && time < outage + trial_outage;
    const double kw = is_down ? -0.3 : nearest_to(known, time + step / 2, 48h)->value * (1 + 0.25 * random.normal());
    log += fmt::format("{},{:.0f}\n", format_time(time), 1000 * kw);
    energy_mwh += kw * in_hours(step) / 1000;
  }
  const Result result =
      trial.run({"import", "--column", "P_active=measured_kw:W", trial.site.dir.write("scada.csv", log)});
  INFO(result.err);
  REQUIRE(result.status == 0);
  return energy_mwh;
}

/// Only the device's rule, as the data would have come.
void replay_trial_alerts(StoredSite& site, Period period) {
  const Time now = site.now;
  for (site.now = period.from; site.now <= period.to; site.now += 12h)
    save_alerts(site.database, review_alerts(site.context(), site.station(), {true, site.now - 12h, false}));
  site.now = now;
}

}  // namespace

DeviceTrial::DeviceTrial(Time now) : site(now, trial_config(matrix_dir)) {}

Result DeviceTrial::run(const Words& words) const {
  return buoyd(words +
               Words{"--station", "46022", "--config", site.dir / "buoyd.toml", "--now", format_time(site.now)});
}

void DeviceTrial::check(Period period, Duration logging_step) {
  const Series known = known_power(*this, period);
  const Time outage = period.from + 53h;
  const double measured_mwh = import_trial_log(*this, known, period, outage, logging_step);
  double expected_mwh = 0;
  for (const Point& hour : slice(known, period)) expected_mwh += hour.value / 1000;
  replay_trial_alerts(site, period);

  const Json month = assess({"operations", "--from", format_time(period.from), "--to", format_time(period.to)});
  CHECK(month["measured_mwh"] == within(measured_mwh, 0.003));
  CHECK(month["expected_mwh"] == within(expected_mwh, 0.003));
  CHECK(month["power_missing_hours"] == near(27, 0.01));
  CHECK(month["days"][5]["measured_mwh"].is_null());
  CHECK(month["down_hours"] == near(in_hours(trial_outage), 0.01));
  REQUIRE(month["alerts"].size() == 1);
  CHECK(in_hours(at(month["alerts"][0]["fired"].get<std::string>()) - outage) == near(2.17, 0.1));
  CHECK(in_hours(at(month["alerts"][0]["resolved"].get<std::string>()) - outage - trial_outage) == near(0.17, 0.1));

  const Json production = assess({"production"});
  int well_filled = 0;
  for (const Json& cell : production["power_matrix"]) {
    if (cell["pairs"] < well_filled_pairs) continue;
    ++well_filled;
    CHECK(cell["mean_kw"] == within(trial_device_kw(cell["hm0_from_m"], cell["te_from_s"]), 0.03));
  }
  CHECK(well_filled >= 3);
  CHECK(production["log"]["availability_percent"] == near(month["availability_percent"], 0.05));
}

}  // namespace buoyd::test
