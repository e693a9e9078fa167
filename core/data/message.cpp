#include "data/message.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {
namespace {

/// In the order of MessageType.
constexpr std::array<std::string_view, 13> message_type_names{
    "alert.fired",    "alert.resolved",   "alert.reminder",   "alert.test",    "window.opened",
    "window.changed", "window.confirmed", "window.cancelled", "window.digest", "data.sea_state",
    "data.rolling",   "data.validation",  "data.power"};

}  // namespace

std::string_view name_of(MessageType type) {
  return message_type_names.at(static_cast<std::size_t>(type));
}

MessageType message_type_named(std::string_view name) {
  const auto* found = std::ranges::find(message_type_names, name);
  if (found == message_type_names.end()) throw Error(fmt::format("unknown message type {}", excerpt(name)));
  return static_cast<MessageType>(found - message_type_names.begin());
}

std::string_view name_of(Severity severity) {
  return severity == Severity::critical ? "critical" : severity == Severity::warning ? "warning" : "info";
}

Severity severity_named(std::string_view name) {
  for (const Severity severity : {Severity::info, Severity::warning, Severity::critical}) {
    if (lower(name) == name_of(severity)) return severity;
  }
  throw UsageError(unknown_name("severity", name, {"info", "warning", "critical"}));
}

bool Message::is_data() const {
  return type == MessageType::sea_state || type == MessageType::rolling || type == MessageType::validation ||
         type == MessageType::power;
}

bool Message::is_about_window() const {
  return type == MessageType::window_opened || type == MessageType::window_changed ||
         type == MessageType::window_confirmed || type == MessageType::window_cancelled ||
         type == MessageType::window_digest;
}

bool Message::is_loss() const {
  const auto loss = fields.find("loss");
  return type == MessageType::window_cancelled || (loss != fields.end() && loss->second == Field{true});
}

bool Message::is_over(Time now) const {
  const auto end = fields.find("end");
  return end != fields.end() && parse_time(std::get<std::string>(end->second)) <= now;
}

std::string message_id(const Message& message, std::int64_t serial) {
  const auto hash = stable_hash(fmt::format("{}\n{}\n{}", message.topic, name_of(message.type), serial));
  return fmt::format("msg_{}_{:016x}", unix_seconds(message.time), hash);
}

}  // namespace buoyd
