#include "base/errors.h"
#include "base/strings.h"
#include "net/url.h"
#include "sinks/http.h"
#include "sinks/sink.h"
#include "text/json.h"

namespace buoyd::sinks {
namespace {

/// Past 4,096 bytes ntfy turns a message into an attachment.
constexpr std::size_t longest_message = 3500;
constexpr std::size_t longest_title = 250;

int priority_of(const Message& message) {
  if (message.type == MessageType::alert_resolved) return 3;
  return message.severity == Severity::critical ? 5 : message.severity == Severity::warning ? 4 : 3;
}

class Ntfy final : public HttpSink {
 public:
  using HttpSink::HttpSink;

 private:
  [[nodiscard]] Request request_for(std::span<const Message> messages) const override {
    const Message& message = messages.front();
    Json body{{"topic", settings_["topic"]},
              {"title", clip(one_line(message.title), longest_title)},
              {"message", clip(message.text, longest_message)},
              {"priority", priority_of(message)}};
    if (!context_.dashboard_url.empty()) body["click"] = context_.dashboard_url;
    // JSON goes to the server's root; sent to the topic, it would be shown as it is.
    Request request = post_request(settings_, without_final_slash(settings_["url"]) + "/", dump(body));
    add_token(request, "Bearer", settings_);
    return request;
  }
};

void check_ntfy(const Settings& settings) {
  require_http_url(settings);
  const std::string topic = settings["topic"];
  if (percent_encode(topic) != topic || topic.find_first_of(".~") != std::string::npos || topic.size() > 64)
    throw UsageError("topic may hold up to 64 letters, digits, - and _");
}

}  // namespace

SinkType ntfy_type() {
  return {"ntfy",      Audience::people, 1, {"url", "topic"}, {"token", "username", "password"},
          &check_ntfy, &make_sink<Ntfy>};
}

}  // namespace buoyd::sinks
