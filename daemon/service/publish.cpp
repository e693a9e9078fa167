#include "service/publish.h"

#include <spdlog/spdlog.h>

#include "base/strings.h"
#include "store/changes.h"
#include "store/outbox.h"

namespace buoyd {
namespace {

bool wants(const SinkConfig& sink, const Message& message) {
  if (message.is_data() != (sink.type->audience == sinks::Audience::data) || !sink.stations.includes(message.station))
    return false;
  return message.is_data() || (sink.rules.includes(message.rule) && message.severity >= sink.min_severity);
}

}  // namespace

Message message_about(const Scope& scope, const Station& station, std::string_view type, Time time) {
  Message message;
  message.type = type;
  message.time = time;
  message.created = scope.now;
  message.station = station.id;
  message.station_name = station.name();
  if (is_simulated(scope.database)) message.fields["simulated"] = true;
  return message;
}

void publish(const Scope& scope, const Message& message, const Selection& sinks) {
  std::vector<std::string> recipients;
  for (const SinkConfig& sink : scope.config.sinks) {
    if (sinks.includes(sink.name) && wants(sink, message)) recipients.push_back(sink.name);
  }
  store::save_message(scope.database, message, store::outcome::announced, recipients);
  store::note_change(scope.database, "message", message.station);
  spdlog::info("{}: {}", message.type, one_line(message.text));
}

void file_as_history(const Scope& scope, const Message& message) {
  store::save_message(scope.database, message, store::outcome::history, {});
  store::note_change(scope.database, "message", message.station);
}

}  // namespace buoyd
