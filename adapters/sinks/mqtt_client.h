#pragma once

#include <atomic>
#include <functional>

#include "sinks/sink.h"

struct mosquitto;

namespace buoyd::sinks {

struct MqttMessage {
  std::string topic;
  std::string payload;
  bool retained = false;
};

/// A blocking connection to a broker, for one thread. It keeps `online` or `offline` retained on the status topic.
class MqttClient {
 public:
  MqttClient(Settings settings, std::string status_topic);
  ~MqttClient();
  MqttClient(const MqttClient&) = delete;
  MqttClient& operator=(const MqttClient&) = delete;

  /// Delivered only once the broker has acknowledged them all.
  Outcome publish(std::span<const MqttMessage> publications);
  /// Connects if need be, and says `online` again: the will of a connection that broke can come after a new one's
  /// start.
  void keep_alive();
  /// Ends any wait. Safe from any thread.
  void abandon() { abandoned_ = true; }

 private:
  Outcome connect();
  Outcome send(std::span<const MqttMessage> publications);
  Outcome run_until(const std::function<bool()>& done);
  /// libmosquitto would keep what is unacknowledged and send it later, out of order; a new client has nothing.
  void drop();

  Settings settings_;
  std::string status_topic_;
  mosquitto* client_ = nullptr;
  std::optional<int> connect_result_;
  std::size_t unacknowledged_ = 0;
  std::atomic<bool> abandoned_ = false;
};

}  // namespace buoyd::sinks
