#pragma once

#include <map>
#include <memory>
#include <span>

#include "data/message.h"
#include "net/loop.h"
#include "net/transport.h"

namespace buoyd::sinks {

/// What became of one attempt. Retrying is the dispatcher's job.
struct Outcome {
  /// From the best for the message to the worst.
  enum class Kind : std::uint8_t {
    delivered,  ///< With a `detail` if not to everyone.
    retry,
    bad_sink,     ///< The sink is set up wrongly: keep its messages and say so.
    gone,         ///< The receiver asks to be sent nothing more.
    bad_message,  ///< The receiver objects to this message, which must not hold up those behind it for long.
  };
  Kind kind = Kind::delivered;
  std::string detail;
  std::optional<Duration> retry_after;
};

/// Lives on the loop.
class Sink {
 public:
  virtual ~Sink() = default;
  /// One attempt, with at most the type's `batch_size` messages.
  virtual Task<Outcome> deliver(std::span<const Message> messages) = 0;
  /// Stops any thread of its own, after which nothing resumes a delivery that is under way.
  virtual void close() {}
};

/// A sink's keys from the config, with secrets already fetched.
struct Settings {
  std::map<std::string, std::string> values;

  /// Empty if unset.
  [[nodiscard]] std::string operator[](const std::string& key) const {
    const auto found = values.find(key);
    return found == values.end() ? "" : found->second;
  }
};

struct SinkContext {
  Loop& loop;
  Transport& transport;
  std::string dashboard_url;  ///< Where a reader can look; may be empty.
};

enum class Audience : std::uint8_t {
  programs,  ///< Gets every alert, however late.
  people,    ///< An old message that is no longer true gives way to the present state.
  mirror,    ///< Is also sent all firing alerts every minute.
  data,      ///< Gets sea states, rolling figures and validation ratios instead of alerts.
};

struct SinkType {
  std::string_view name;
  Audience audience;
  std::size_t batch_size;
  std::vector<std::string> required_keys;
  std::vector<std::string> optional_keys;
  /// Throws a UsageError that never quotes a secret.
  void (*check)(const Settings&);
  std::unique_ptr<Sink> (*make)(const Settings&, const SinkContext&);
  /// What is unwise in settings that pass `check`, or an empty string. It never quotes a secret.
  std::string (*warning)(const Settings&) = nullptr;
  /// Whether a text reaches its reader whole. Null where there is no limit.
  bool (*has_room_for)(std::string_view text) = nullptr;
};

[[nodiscard]] const std::vector<SinkType>& sink_types();

}  // namespace buoyd::sinks
