#include "data/message.h"

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {

std::string_view name_of(Severity severity) {
  return severity == Severity::critical ? "critical" : severity == Severity::warning ? "warning" : "info";
}

Severity severity_named(std::string_view name) {
  for (const Severity severity : {Severity::info, Severity::warning, Severity::critical}) {
    if (lower(name) == name_of(severity)) return severity;
  }
  throw UsageError(unknown_name("severity", name, {"info", "warning", "critical"}));
}

bool Message::is_over(Time now) const {
  const auto end = fields.find("end");
  return end != fields.end() && parse_time(std::get<std::string>(end->second)) <= now;
}

std::string message_id(const Message& message, std::int64_t serial) {
  const auto hash = stable_hash(fmt::format("{}\n{}\n{}", message.topic, message.type, serial));
  return fmt::format("msg_{}_{:016x}", unix_seconds(message.time), hash);
}

}  // namespace buoyd
