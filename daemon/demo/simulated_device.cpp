#include "demo/simulated_device.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace buoyd::replay {
namespace {

constexpr double device_rated_kw = 150;
constexpr double device_standby_kw = -0.4;
constexpr double device_efficiency = 0.93;
constexpr Duration device_log_step = 10min;
constexpr std::uint64_t device_noise_stream = 40;

/// It is tuned to a period of 8.5 s, and parks in seas over 7 m.
double design_power_kw(double hm0_m, double te_s) {
  if (hm0_m < 0.5 || hm0_m >= 7) return 0;
  return std::min(device_rated_kw, 11 * hm0_m * hm0_m * std::exp(-std::pow((te_s - 8.5) / 6, 2)));
}

double device_power_kw(const SimulatedSea& sea, Time time) {
  if (time.time_since_epoch() % Days{11} < 7h) return device_standby_kw;
  const Weather weather = sea.at(time);
  const double hm0_m = weather.hm0_m();
  double te_s = 0;
  for (const WaveSystem& system : weather.systems) te_s += 0.9 * system.tp_s * std::pow(system.hs_m / hm0_m, 2);
  const double wave_groups = std::max(0.0, 1 + 0.1 * sea.wander(device_noise_stream, time, device_log_step));
  return device_efficiency * design_power_kw(hm0_m, te_s) * wave_groups + device_standby_kw;
}

}  // namespace

void add_simulated_device(Config& config, const std::string& station_id) {
  PowerMatrix matrix;
  for (int row = 0; row < 14; ++row) matrix.hm0_m.push_back(0.25 + 0.5 * row);
  for (int column = 3; column < 18; ++column) matrix.period_s.push_back(column + 0.5);
  for (const double height : matrix.hm0_m) {
    for (const double period : matrix.period_s) matrix.kw.push_back(design_power_kw(height, period));
  }
  for (StationConfig& station : config.stations) {
    if (station.id.text() == station_id) station.settings.device.matrix = matrix;
  }
  AlertConfig& alert = config.alerts.emplace_back();
  alert.rule.name = "low output";
  alert.rule.when = parse_condition("measured_kw < 0.5 * output_kw and output_kw > 10");
  alert.rule.hold = 2h;
  alert.routing.stations.names = {station_id};
}

std::string device_log_file(const SimulatedSea& sea, Time now) {
  std::string text = "time,P_active\n";
  const Time first = day_start(now - Days{45});
  for (Time time = first; time + device_log_step <= now; time += device_log_step) {
    const bool logger_failed = (time + 100h).time_since_epoch() % Days{17} < 5h;
    if (!logger_failed) text += fmt::format("{},{:.0f}\n", format_time(time), 1000 * device_power_kw(sea, time));
  }
  return text;
}

}  // namespace buoyd::replay
