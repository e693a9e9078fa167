#include "sinks/mqtt_client.h"

#include <utility>

#include <mosquitto.h>

#include "net/url.h"

namespace buoyd::sinks {
namespace {

using enum Outcome::Kind;

constexpr int keep_alive_s = 60;
constexpr int at_least_once = 1;
constexpr int server_unavailable = 3;
constexpr std::string_view offline = "offline";

Outcome failure(int code) {
  return {retry, code == MOSQ_ERR_ERRNO ? std::generic_category().message(errno) : mosquitto_strerror(code), {}};
}

}  // namespace

MqttClient::MqttClient(Settings settings, std::string status_topic)
    : settings_(std::move(settings)), status_topic_(std::move(status_topic)) {
  [[maybe_unused]] static const int initialised = mosquitto_lib_init();
}

// Going without a goodbye makes the broker publish the will.
MqttClient::~MqttClient() {
  drop();
}

void MqttClient::drop() {
  mosquitto_destroy(std::exchange(client_, nullptr));
}

Outcome MqttClient::run_until(const std::function<bool()>& done) {
  const auto give_up = std::chrono::steady_clock::now() + parse_duration(settings_["timeout"]).value_or(15s);
  while (!done()) {
    const int code = mosquitto_loop(client_, 100, 1);
    if (code != MOSQ_ERR_SUCCESS && !done()) return failure(code);
    if (abandoned_ || std::chrono::steady_clock::now() > give_up)
      return {retry, "the broker did not answer in time", {}};
  }
  return {};
}

Outcome MqttClient::connect() {
  const Url url = parse_url(settings_["url"]).value();
  const bool secure = url.scheme == "mqtts";
  client_ = mosquitto_new(nullptr, true, this);
  connect_result_.reset();
  mosquitto_connect_callback_set(client_, [](mosquitto* /*client*/, void* self, int result) {
    static_cast<MqttClient*>(self)->connect_result_ = result;
  });
  mosquitto_publish_callback_set(client_, [](mosquitto* /*client*/, void* self, int /*id*/) {
    --static_cast<MqttClient*>(self)->unacknowledged_;
  });
  mosquitto_will_set(client_, status_topic_.c_str(), offline.size(), offline.data(), at_least_once, true);
  mosquitto_int_option(client_, MOSQ_OPT_TCP_NODELAY, 1);
  if (secure) mosquitto_int_option(client_, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
  if (!settings_["username"].empty())
    mosquitto_username_pw_set(client_, settings_["username"].c_str(), settings_["password"].c_str());

  const int code =
      mosquitto_connect_async(client_, url.host.c_str(), url.port.value_or(secure ? 8883 : 1883), keep_alive_s);
  Outcome outcome =
      code == MOSQ_ERR_SUCCESS ? run_until([this] { return connect_result_.has_value(); }) : failure(code);
  if (outcome.kind != delivered) return outcome;
  if (connect_result_ != 0)
    return {connect_result_ == server_unavailable ? retry : bad_sink, mosquitto_connack_string(*connect_result_), {}};
  return send(std::array{MqttMessage{status_topic_, "online", true}});
}

Outcome MqttClient::send(std::span<const MqttMessage> publications) {
  unacknowledged_ = publications.size();
  for (const auto& [topic, payload, retained] : publications) {
    const int code = mosquitto_publish(client_, nullptr, topic.c_str(), static_cast<int>(payload.size()),
                                       payload.data(), at_least_once, retained);
    if (code != MOSQ_ERR_SUCCESS) return failure(code);
  }
  return run_until([this] { return unacknowledged_ == 0; });
}

Outcome MqttClient::publish(std::span<const MqttMessage> publications) {
  if (client_ != nullptr && mosquitto_loop(client_, 0, 1) != MOSQ_ERR_SUCCESS) drop();
  Outcome outcome = client_ == nullptr ? connect() : Outcome{};
  if (outcome.kind == delivered) outcome = send(publications);
  if (outcome.kind != delivered) drop();
  return outcome;
}

void MqttClient::keep_alive() {
  publish(std::array{MqttMessage{status_topic_, "online", true}});
}

}  // namespace buoyd::sinks
