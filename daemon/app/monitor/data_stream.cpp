#include "app/monitor/data_stream.h"

#include <algorithm>

#include <fmt/format.h>

#include "app/common/publish.h"
#include "app/monitor/status.h"
#include "app/validation/matches.h"
#include "store/changes.h"
#include "store/records.h"

namespace buoyd {
namespace {

class Stream {
 public:
  Stream(const QueryContext& context, const Station& station)
      : context_(context),
        station_(station),
        blank_(message_about(context, station, "", context.now)),
        serial_(store::newest_change(context.database)) {}

  /// Only the latest is marked so, and only that is retained by a broker.
  void send_state(const SeaState& state, bool latest) const {
    Message message = about(message_type::sea_state, "sea_state", state.time, latest);
    for (const Quantity quantity : quantities_from(Origin::sea_state))
      put(message, name_of(quantity), state.values[quantity]);
    put(message, "qc", static_cast<int>(state.qc));
    if (!state.qc_reason.empty()) message.fields["qc_reason"] = state.qc_reason;
    publish_data(context_, message);
  }

  void send_rolling(Time time) const {
    for (const RollingWindow& window : rolling_figures(context_, station_, context_.config.rolling)) {
      if (!window.tallies.contains(Quantity::hm0_m)) continue;
      Message message = about(message_type::rolling, "rolling/" + format_duration(window.length), time, true);
      message.fields["window"] = format_duration(window.length);
      for (const auto& [quantity, tally] : window.tallies) {
        put(message, name_of(quantity) + "_mean", mean(quantity, tally));
        if (info(quantity).is_direction()) continue;
        put(message, name_of(quantity) + "_min", tally.min);
        put(message, name_of(quantity) + "_max", tally.max);
        if (quantity == Quantity::j_kw_m) put(message, "energy_kwh_m", tally.sum);
      }
      put(message, "count", static_cast<double>(window.tallies.at(Quantity::hm0_m).count));
      put(message, "coverage", coverage(window.tallies.at(Quantity::hm0_m), window.length));
      publish_data(context_, message);
    }
  }

  void send_ratios(Time time) const {
    for (const RecentRatios& recent : recent_ratios(context_, station_)) {
      Message message =
          about(message_type::validation, fmt::format("validation/{}/{}", recent.model, format_duration(recent.window)),
                time, true);
      message.fields.insert({{"model", recent.model},
                             {"window", format_duration(recent.window)},
                             {"pairs", static_cast<double>(recent.pairs)}});
      for (const auto& [quantity, ratio] : recent.ratios) put(message, name_of(quantity) + "_ratio", ratio);
      publish_data(context_, message);
    }
  }

 private:
  static void put(Message& message, const std::string& name, std::optional<double> value) {
    if (value) message.fields[name] = *value;
  }

  [[nodiscard]] Message about(std::string_view type, const std::string& subject, Time time, bool latest) const {
    Message message = blank_;
    message.type = type;
    message.time = time;
    message.topic = station_.id + "/" + subject;
    message.id = message_id(message, serial_);
    if (latest) message.fields["latest"] = true;
    return message;
  }

  const QueryContext& context_;
  const Station& station_;
  Message blank_;
  std::int64_t serial_;
};

}  // namespace

void stream_data(const QueryContext& context, const Station& station, const std::vector<SeaState>& changed) {
  const auto takes_data = [&](const SinkConfig& sink) {
    return sink.type->audience == sinks::Audience::data && sink.stations.includes(station.id);
  };
  if (changed.empty() || std::ranges::none_of(context.config.sinks, takes_data)) return;
  const Time newest =
      store::newest_state(context.database, station.key, context.now, false).value_or(store::StoredState{}).time;
  const Stream stream(context, station);
  for (const SeaState& state : changed) stream.send_state(state, state.time == newest);
  if (changed.back().time != newest) return;
  stream.send_rolling(newest);
  stream.send_ratios(newest);
}

}  // namespace buoyd
