#include "app/monitor/device_status.h"

#include "data/power_mean.h"
#include "rules/observations.h"
#include "store/series.h"

namespace buoyd {

std::optional<DeviceStatus> device_status(const QueryContext& context, const Station& station) {
  const auto newest = store::newest_point(context.database, station.key, Quantity::measured_kw, context.now);
  if (!newest) return std::nullopt;
  DeviceStatus status{newest->time, is_stale(newest->time, context.now)};
  if (status.stale) return status;
  const auto recent = [&](Quantity quantity, Duration length) {
    return store::load_series(context.database, station.key, quantity, {context.now - length, context.now});
  };
  const Series measured_kw = recent(Quantity::measured_kw, stale_after + power_lookback);
  status.power = settled_power(measured_kw, newest->time);
  const auto seas = seas_of(recent(Quantity::hm0_m, stale_after), recent(Quantity::te_s, stale_after),
                            recent(Quantity::j_kw_m, stale_after));
  const auto pairs = pair_power(measured_kw, seas, recent(Quantity::output_kw, stale_after));
  if (!pairs.empty()) status.pair = pairs.back();
  return status;
}

Json device_json(const QueryContext& context, const DeviceStatus& status) {
  Json json{{"last_heard", format_time(status.heard)},
            {"age_s", (context.now - status.heard).count()},
            {"stale", status.stale},
            {"measured_kw", status.power ? number(status.power->value) : Json()},
            {"pair", nullptr}};
  if (const auto& pair = status.pair) {
    json["pair"] = {{"time", format_time(pair->sea.time)},
                    {"measured_kw", number(pair->measured_kw)},
                    {"output_kw", number(pair->expected_kw)},
                    {"j_kw_m", number(pair->sea.j_kw_m)},
                    {"capture_width_m", number(pair->capture_width_m())}};
  }
  return json;
}

}  // namespace buoyd
