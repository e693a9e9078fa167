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

namespace message_type {
constexpr std::string_view alert_fired = "alert.fired";
constexpr std::string_view alert_resolved = "alert.resolved";
constexpr std::string_view alert_reminder = "alert.reminder";
constexpr std::string_view alert_test = "alert.test";
constexpr std::string_view window_opened = "window.opened";
constexpr std::string_view window_changed = "window.changed";
constexpr std::string_view window_confirmed = "window.confirmed";
constexpr std::string_view window_cancelled = "window.cancelled";
constexpr std::string_view sea_state = "data.sea_state";
constexpr std::string_view rolling = "data.rolling";
constexpr std::string_view validation = "data.validation";
}  // namespace message_type

using Field = std::variant<double, bool, std::string>;

/// Something for the sinks: an alert, news of a weather window, or data.
struct Message {
  std::string id;  ///< The same on every attempt and after a restart.
  std::string type;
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

  [[nodiscard]] bool is_data() const { return type.starts_with("data."); }
  /// It only repeats or upholds what was said before.
  [[nodiscard]] bool is_repeat() const {
    return type == message_type::alert_reminder || type == message_type::window_confirmed;
  }
  /// It is about a window that has ended.
  [[nodiscard]] bool is_over(Time now) const;
  /// It ends its topic, rather than opening or upholding it.
  [[nodiscard]] bool is_closing() const {
    return type == message_type::alert_resolved || type == message_type::window_cancelled;
  }
};

/// An id that depends only on what the message is about. `serial` counts the messages of one topic.
[[nodiscard]] std::string message_id(const Message& message, std::int64_t serial);

}  // namespace buoyd
