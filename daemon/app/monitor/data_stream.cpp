#include "app/monitor/data_stream.h"

#include <fmt/format.h>

#include "app/monitor/status.h"
#include "app/validation/matches.h"
#include "base/strings.h"
#include "store/records.h"

namespace buoyd {
namespace {

/// A logger's first file may hold a year of minutes, which would fill the outbox.
constexpr Days oldest_power_sent{7};

void put_field(Message& message, const std::string& name, std::optional<double> value) {
  if (value) message.fields[name] = *value;
}

void put_sea_state(Message& message, const SeaState& state) {
  for (const Quantity quantity : quantities_from(Origin::sea_state))
    put_field(message, name_of(quantity), state.values[quantity]);
  put_field(message, "qc", static_cast<int>(state.qc));
  if (!state.qc_reason.empty()) message.fields["qc_reason"] = state.qc_reason;
  message.fields["estimated"] = !state.estimated.empty();
  if (!state.estimated.empty()) message.fields["estimated_values"] = join(state.estimated.names(), " ");
}

void put_rolling_figures(Message& message, const RollingWindow& window) {
  message.fields["window"] = format_duration(window.length);
  for (const auto& [quantity, tally] : window.tallies) {
    put_field(message, name_of(quantity) + "_mean", mean(quantity, tally));
    if (tally.estimated > 0) put_field(message, name_of(quantity) + "_estimated_share", estimated_share(tally));
    if (info(quantity).is_direction()) continue;
    put_field(message, name_of(quantity) + "_min", tally.min);
    put_field(message, name_of(quantity) + "_max", tally.max);
    if (quantity == Quantity::j_kw_m) put_field(message, "energy_kwh_m", tally.sum);
  }
  put_field(message, "count", static_cast<double>(window.tallies.at(Quantity::hm0_m).count));
  put_field(message, "coverage", coverage(window.tallies.at(Quantity::hm0_m), window.length));
}

void put_ratios(Message& message, const RecentRatios& recent) {
  message.fields.insert({{"model", recent.model},
                         {"window", format_duration(recent.window)},
                         {"pairs", static_cast<double>(recent.pairs)}});
  for (const auto& [quantity, ratio] : recent.ratios) put_field(message, name_of(quantity) + "_ratio", ratio);
}

}  // namespace

std::vector<RoutedMessage> data_messages(const QueryContext& context, const Station& station,
                                         const std::vector<SeaState>& changed) {
  std::vector<RoutedMessage> messages;
  const auto recipients = data_sinks(context.config, station.id);
  if (changed.empty() || recipients.empty()) return messages;
  const Time newest =
      store::newest_state(context.database, station.key, context.now, false).value_or(store::StoredState{}).time;
  const Message blank = message_about(context, station, MessageType::sea_state, newest);
  const auto add = [&](MessageType type, const std::string& subject, Time time) -> Message& {
    messages.push_back({blank, store::MessageOutcome::data, recipients});
    Message& message = messages.back().message;
    message.type = type;
    message.time = time;
    message.topic = station.id + "/" + subject;
    // Only the latest is marked so, and only that is retained by a broker.
    if (time == newest) message.fields["latest"] = true;
    return message;
  };

  for (const SeaState& state : changed) put_sea_state(add(MessageType::sea_state, "sea_state", state.time), state);
  if (changed.back().time != newest) return messages;
  for (const RollingWindow& window : rolling_figures(context, station, context.config.rolling)) {
    if (window.tallies.contains(Quantity::hm0_m))
      put_rolling_figures(add(MessageType::rolling, "rolling/" + format_duration(window.length), newest), window);
  }
  for (const RecentRatios& recent : recent_ratios(context, station)) {
    const std::string subject = fmt::format("validation/{}/{}", recent.model, format_duration(recent.window));
    put_ratios(add(MessageType::validation, subject, newest), recent);
  }
  return messages;
}

std::vector<RoutedMessage> power_messages(const QueryContext& context, const Station& station,
                                          const std::vector<Report>& changed) {
  std::vector<RoutedMessage> messages;
  const auto recipients = data_sinks(context.config, station.id);
  if (recipients.empty()) return messages;
  const auto device = device_status(context, station);
  Message blank = message_about(context, station, MessageType::power, context.now);
  blank.topic = station.id + "/power";
  for (const Report& report : slice(changed, {context.now - oldest_power_sent, context.now})) {
    messages.push_back({blank, store::MessageOutcome::data, recipients});
    Message& message = messages.back().message;
    message.time = report.time;
    put_field(message, "measured_kw", report.usable_values()[Quantity::measured_kw]);
    put_field(message, "qc", static_cast<int>(report.worst_flag()));
    if (!report.flags.empty()) message.fields["qc_reason"] = report.flags.front().reason;
    if (!device || report.time != device->heard) continue;
    message.fields["latest"] = true;
    if (device->pair) put_field(message, "capture_width_m", device->pair->capture_width_m());
  }
  return messages;
}

}  // namespace buoyd
