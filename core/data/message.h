#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>

#include "base/time.h"

namespace buoyd {

enum class Severity : std::uint8_t { info, warning, critical };

[[nodiscard]] std::string_view name_of(Severity severity);
/// Throws UsageError.
[[nodiscard]] Severity severity_named(std::string_view name);

enum class MessageType : std::uint8_t {
  alert_fired,
  alert_resolved,
  alert_reminder,
  alert_test,
  window_opened,
  window_changed,
  window_confirmed,
  window_cancelled,
  window_digest,
  sea_state,
  rolling,
  validation,
  power,
};

/// As it is stored and sent: `alert.fired`, `window.opened`, `data.sea_state`.
[[nodiscard]] std::string_view name_of(MessageType type);
/// Throws Error.
[[nodiscard]] MessageType message_type_named(std::string_view name);

using Field = std::variant<double, bool, std::string>;

/// Something for the sinks: an alert, news of a weather window, or data.
struct Message {
  std::string id;  ///< The same on every attempt and after a restart.
  MessageType type = MessageType::alert_test;
  Time time;  ///< Of the record or change that it is about.
  Time created;
  std::string station;
  std::string station_name;
  std::string rule;   ///< The alert rule or the activity.
  std::string topic;  ///< A later message on the same topic outdates this one.
  Severity severity = Severity::info;
  std::string title;
  std::string text;
  std::optional<Time> valid_until;
  std::map<std::string, Field> fields;

  [[nodiscard]] bool is_data() const;
  [[nodiscard]] bool is_about_window() const;
  /// It only repeats or upholds what was said before.
  [[nodiscard]] bool is_repeat() const {
    return type == MessageType::alert_reminder || type == MessageType::window_confirmed;
  }
  /// It takes something from a window, so whoever heard of the window must hear it.
  [[nodiscard]] bool is_loss() const;
  /// It is about a window that has ended.
  [[nodiscard]] bool is_over(Time now) const;
  /// It ends its topic, rather than opening or upholding it.
  [[nodiscard]] bool is_closing() const {
    return type == MessageType::alert_resolved || type == MessageType::window_cancelled;
  }
};

/// An id that depends only on what the message is about. `serial` counts the messages of one topic.
[[nodiscard]] std::string message_id(const Message& message, std::int64_t serial);

}  // namespace buoyd
