#include "app/common/publish.h"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "base/strings.h"
#include "rules/observations.h"
#include "store/changes.h"
#include "store/outbox.h"
#include "store/silences.h"

namespace buoyd {
namespace {

constexpr std::string_view closing_words = " Look again by ";

bool is_about_window(const Message& message) {
  return message.type.starts_with("window.");
}

/// Built-in alerts, and rules that have left the config, name no sinks and so go to all.
Selection sinks_of_rule(const Config& config, const Message& message) {
  for (const ActivityConfig& each : config.activities) {
    if (is_about_window(message) && each.activity.name == message.rule) return each.routing.sinks;
  }
  for (const AlertConfig& each : config.alerts) {
    if (!is_about_window(message) && each.rule.name == message.rule && each.routing.stations.includes(message.station))
      return each.routing.sinks;
  }
  return {};
}

std::vector<std::string> recipients_of(const QueryContext& context, const Message& message) {
  const Selection routed = message.is_data() ? Selection{} : sinks_of_rule(context.config, message);
  std::vector<std::string> names;
  for (const SinkConfig& sink : context.config.sinks) {
    if (message.is_data() != (sink.type->audience == sinks::Audience::data)) continue;
    const bool wanted = message.is_data() || (routed.includes(sink.name) && sink.rules.includes(message.rule) &&
                                              message.severity >= sink.min_severity);
    // Whoever heard the beginning hears the end, even if the routing has changed since.
    const bool owed = message.is_closing() && store::stands_announced(context.database, message.topic, sink.name);
    if (owed || (wanted && sink.stations.includes(message.station))) names.push_back(sink.name);
  }
  return names;
}

bool is_silenced(const QueryContext& context, const Message& message) {
  if (message.type == message_type::window_cancelled && store::stands_announced(context.database, message.topic))
    return false;
  return std::ranges::any_of(store::silences_in_force(context.database, context.now),
                             [&](const store::Silence& silence) {
                               return (silence.rule.empty() || silence.rule == message.rule) &&
                                      (silence.station.empty() || silence.station == message.station);
                             });
}

}  // namespace

Message message_about(const QueryContext& context, const Station& station, std::string_view type, Time time) {
  Message message;
  message.type = type;
  message.time = time;
  message.created = context.now;
  message.station = station.id;
  message.station_name = station.name();
  if (is_simulated(context.database)) message.fields["simulated"] = true;
  return message;
}

void publish(const QueryContext& context, Message message) {
  const Zone zone = context.config.zone_of(context.config.station_or_default(message.station));
  if (message.fields.contains("simulated") && !message.text.starts_with("SIMULATED"))
    message.text.insert(0, "SIMULATED. ");
  message.text += fmt::format("{}{}.", closing_words, zone.describe(message.valid_until.value()));
  const bool silenced = is_silenced(context, message);
  store::save_message(context.database, message, silenced ? store::outcome::silenced : store::outcome::announced,
                      silenced ? std::vector<std::string>{} : recipients_of(context, message));
  store::note_change(context.database, "message", message.station);
  spdlog::info("{}{}: {}", message.type, silenced ? " (silenced)" : "", one_line(message.text));
}

void publish_data(const QueryContext& context, const Message& message) {
  const auto recipients = recipients_of(context, message);
  if (!recipients.empty()) store::save_message(context.database, message, store::outcome::data, recipients);
}

void file_as_history(const QueryContext& context, const Message& message) {
  store::save_message(context.database, message, store::outcome::history, {});
  store::note_change(context.database, "message", message.station);
}

void release_silenced(const QueryContext& context) {
  for (store::StoredMessage& held : store::held_messages(context.database)) {
    if (!held.followed && is_silenced(context, held)) continue;
    store::release_held(context.database, held.serial);
    const bool changes_nothing = held.is_closing() && !store::stands_announced(context.database, held.topic);
    if (held.followed || changes_nothing || held.is_over(context.now)) continue;
    held.text = held.text.substr(0, held.text.rfind(closing_words)) + " A silence held this back until now.";
    held.created = context.now;
    held.valid_until = std::max(held.valid_until.value_or(context.now), context.now + stale_after);
    publish(context, held);
  }
}

}  // namespace buoyd
